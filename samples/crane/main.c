// The crane as three threads. Each runs one motor, and knows nothing of the others.
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "generated/c/crane.h"

typedef struct {
  const char *name;
  crane_event start, on, stop, off;
} motor;

static motor motors[] = {
  {"hook", CRANE_EVENT_START1, CRANE_EVENT_ON1, CRANE_EVENT_STOP1, CRANE_EVENT_OFF1},
  {"wheels", CRANE_EVENT_START2, CRANE_EVENT_ON2, CRANE_EVENT_STOP2, CRANE_EVENT_OFF2},
  {"turret", CRANE_EVENT_START3, CRANE_EVENT_ON3, CRANE_EVENT_STOP3, CRANE_EVENT_OFF3},
};
enum { MOTORS = sizeof motors / sizeof motors[0] };

static crane_machine crane;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int rounds = 3;
static bool supervised = true;

static void lock(void *context) {
  (void)context;
  pthread_mutex_lock(&mutex);
}

static void unlock(void *context) {
  (void)context;
  pthread_mutex_unlock(&mutex);
}

// The limit is a struct timespec, or NULL to wait for ever.
static bool sleep_until(void *context, const void *limit) {
  (void)context;
  return (limit ? pthread_cond_timedwait(&changed, &mutex, limit) : pthread_cond_wait(&changed, &mutex)) == 0;
}

static void wake(void *context) {
  (void)context;
  pthread_cond_broadcast(&changed);
}

static void report(void *context, crane_event event, crane_cause cause) {
  (void)context;
  fprintf(stderr, "%s: %s\n", crane_event_name(event), crane_explain(cause));
}

static void ask(crane_event event) {
  if (supervised) crane_wait(&crane, event, NULL);
  else crane_observe(&crane, event);
}

static void take_a_while(void) {
  nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
}

static void *drive(void *argument) {
  const motor *own = argument;
  for (int round = 0; round < rounds; round++) {
    crane_observe(&crane, own->start);
    ask(own->on);
    printf("%s runs\n", own->name);
    take_a_while();
    crane_observe(&crane, own->stop);

    // Another motor may start as soon as `off` is granted, so this one stands still first.
    printf("%s stands\n", own->name);
    ask(own->off);
    take_a_while();
  }
  return NULL;
}

int main(int count, char *arguments[]) {
  if (count > 1) rounds = atoi(arguments[1]);
  if (count > 2) supervised = strcmp(arguments[2], "unsupervised") != 0;

  static const crane_hooks hooks = {
    .on_violation = report, .lock = lock, .unlock = unlock, .sleep = sleep_until, .wake = wake,
  };
  crane_init(&crane, &hooks, NULL);

  pthread_t threads[MOTORS];
  for (int k = 0; k < MOTORS; k++) {
    if (pthread_create(&threads[k], NULL, drive, &motors[k]) != 0) return EXIT_FAILURE;
  }
  for (int k = 0; k < MOTORS; k++) pthread_join(threads[k], NULL);
  return crane_violations(&crane) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
