#!/bin/sh
# Formats nothing, and waits while a file named `hold` is in its folder: a run that is long on any machine.
while [ -e hold ]; do sleep 0.05; done
cat
