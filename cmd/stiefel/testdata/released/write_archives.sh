#!/bin/sh
# How the .mat, .npz and .gz files in this folder were written. The argument is the command, built from
# the first release that writes them.
set -eu
stiefel=$1

for format in mat npz csv.gz; do
	"$stiefel" random 3 2 --seed 1 -o frame.$format
	"$stiefel" random 3 2 --seed 2 --count 2 -o list.$format
	"$stiefel" random 3 2 --seed 1 --count 1 -o list_of_one.$format
	"$stiefel" nearest swap.npy -o swap.$format
	"$stiefel" distance list.npy -o number.$format
done
