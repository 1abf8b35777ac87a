// Gives the plant the commands on standard input, each as "MINUTE NAME NUMBER":  operator BATCHES
#include <stdio.h>
#include <stdlib.h>

#include "plant.h"

int main(int count, char **arguments) {
  long minute;
  char name[20];
  int number;

  plant_start(count > 1 ? atoi(arguments[1]) : 1);
  while (scanf("%ld %19s %d", &minute, name, &number) == 3) {
    plant_run_until(60 * minute);
    plant_command(name, number);
  }
  plant_finish();
  return 0;
}
