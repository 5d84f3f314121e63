#!/bin/sh
# Builds the JavaScript module, checks its types, and tests it in node and in
# Chromium. It needs go, npm, and chromium on the PATH or named in $CHROMIUM.
#
# With --update it also rewrites the screenshot, which pngquant shrinks if it is installed.
set -eu

case "$*" in
'' | --update) ;;
*) echo "usage: $0 [--update]" >&2 && exit 2 ;;
esac

cd "$(dirname "$0")"
source=$PWD

# Working on a copy keeps node_modules out of the way of go and gofmt.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R package.json package-lock.json tsconfig.json web test ../../testdata/digits "$work"
cd "$work"

npm ci --ignore-scripts --no-audit --no-fund
node_modules/.bin/tsc
if [ $# -gt 0 ]; then
	export SCREENSHOT="$source/../../docs/images/demo.png"
fi

go run -C "$source" ./build "$work/dist"
node --test test/*.test.js
if [ $# -gt 0 ] && command -v pngquant >/dev/null; then
	pngquant --force --nofs --ext .png "$SCREENSHOT"
fi
