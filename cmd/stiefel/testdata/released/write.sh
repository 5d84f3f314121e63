#!/bin/sh
# How the text, .npy, JSON and Matrix Market files in this folder were written.
# The argument is the command, built from commit ff6ac83.
set -eu
stiefel=$1

for format in csv tsv txt npy json mtx; do
	"$stiefel" random 3 2 --seed 1 -o frame.$format
	"$stiefel" random 3 2 --seed 2 --count 2 -o list.$format
	"$stiefel" random 3 2 --seed 1 --count 1 -o list_of_one.$format
	echo '[[0, 1], [1, 0]]' | "$stiefel" nearest - -o swap.$format
	"$stiefel" distance list.$format -o number.$format
done

"$stiefel" random 3 2 --seed 1 --json -o object_frame.json
"$stiefel" random 3 2 --seed 2 --count 2 --json -o object_frames.json
"$stiefel" distance list.npy --json -o object_distance.json
"$stiefel" distance frame.npy list.npy --json -o object_distances.json
"$stiefel" mean list.npy --json -o object_mean.json
"$stiefel" log frame.npy object_mean.json --json -o object_tangent.json
