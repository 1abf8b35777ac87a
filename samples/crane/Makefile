# `make c` and `make ts` generate the controller, build the tasks and run them.
SCENARC = node ../../dist/bin/scenarc.js
TSC = npx tsc
CFLAGS = -O2
ROUNDS = 3

.PHONY: c ts

c: generated/crane
	generated/crane $(ROUNDS) $(MODE)

ts: generated/build/main.js
	node generated/build/main.js $(ROUNDS) $(MODE)

generated/crane: main.c generated/c/crane.c
	$(CC) -std=c99 -Wall -Wextra -Wpedantic -Wconversion $(CFLAGS) -pthread -o $@ $^

generated/build/main.js: main.ts generated/ts/crane.ts
	$(TSC)

generated/c/crane.c generated/ts/crane.ts: ../crane.ctl
	$(SCENARC) control $< --target $(notdir $(@D)) --out generated
