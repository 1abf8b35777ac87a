// Runs the generated program against the plant:  controller BATCHES [AFTER LATE]
// The first step that is due AFTER so many seconds comes LATE by so many.
#include <stdio.h>
#include <stdlib.h>

#include "plant.h"
#include "steel_plant.h"

#define SECOND UINT64_C(1000000000)

static uint64_t now(void *seconds) { return (uint64_t)*(long *)seconds * SECOND; }

#define WIRE(name) \
  static void name(void *seconds, int32_t number) { (void)seconds; plant_command(#name, number); }
WIRE(pour)
WIRE(roll_left)
WIRE(roll_right)
WIRE(machine_on)
WIRE(machine_off)
WIRE(drive_north)
WIRE(drive_south)
WIRE(pick_up)
WIRE(put_down)

static void turn(void *seconds) { (void)seconds; plant_command("turn", 0); }

static void report(void *seconds, uint32_t command, steel_plant_channel channel, uint64_t lateness) {
  (void)seconds;
  (void)channel;
  printf("command %d is %d s late\n", (int)command, (int)(lateness / SECOND));
}

int main(int count, char **arguments) {
  static const steel_plant_hooks hooks = {
      .now = now, .report_overrun = report, .on_pour = pour, .on_turn = turn,
      .on_roll_left = roll_left, .on_roll_right = roll_right,
      .on_machine_on = machine_on, .on_machine_off = machine_off,
      .on_drive_north = drive_north, .on_drive_south = drive_south,
      .on_pick_up = pick_up, .on_put_down = put_down,
  };
  const long after = count > 3 ? atol(arguments[2]) : 0;
  long late = count > 3 ? atol(arguments[3]) : 0;
  long seconds = 0;
  steel_plant_machine program;

  plant_start(atoi(arguments[1]));
  for (steel_plant_init(&program, &hooks, &seconds); !steel_plant_finished(&program); steel_plant_step(&program)) {
    seconds = (long)(steel_plant_due(&program) / SECOND);
    if (seconds >= after) {
      seconds += late;
      late = 0;
    }
    plant_run_until(seconds);
  }
  plant_finish();
  return 0;
}
