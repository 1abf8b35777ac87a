// The physics of the steel plant: where its ladles and cranes are, second by second, and what goes wrong.
//
// It knows nothing of automata or schedules. The first fault is printed, and ends the program with status 1.
#ifndef PLANT_H
#define PLANT_H

void plant_start(int batches_ordered);

// Lets time pass until so many seconds after the start.
void plant_run_until(long second);

// Carries out a command now. The number is that of its track, place, machine or crane.
void plant_command(const char *name, int number);

// Lets every motion end, and checks that the order has been cast and the plant is clear.
void plant_finish(void);

#endif
