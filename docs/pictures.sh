#!/usr/bin/env bash
# Remakes the pictures of the layouts, from a made-up tree of sparse files.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --release --quiet
orthodu=$PWD/target/release/orthodu pictures=$PWD/docs/pictures
HOME=$(mktemp -d)
trap 'rm -r "$HOME"' EXIT
mkdir -p "$pictures"
cd

for file in two/large:990M two/small:10M \
  data/videos/{talk.mkv:4200M,trip.mp4:1900M,clip.webm:240M,intro.mov:30M} \
  data/vms/{build.qcow2:6100M,rescue.iso:310M,notes.txt:20M} \
  data/code/{target/{deps.a:1500M,app:620M,tests:480M},src/{main.rs:90M,lib.rs:45M},assets.zip:700M} \
  data/{photos.tar:1200M,core:260M,todo.md:25M}; do
  mkdir -p "$(dirname "${file%:*}")"
  truncate -s "${file#*:}" "${file%:*}"
done
for layout in orthoconvex single-level convex squarified; do
  "$orthodu" -A --layout $layout --canvas 480x480 --svg "$pictures/$layout.svg" data
done
for layout in orthoconvex squarified; do
  "$orthodu" -A --layout $layout --canvas 360x360 --svg "$pictures/two-$layout.svg" two
done
