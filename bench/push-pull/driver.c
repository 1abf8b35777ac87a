// Plays both agents of samples/push-pull.hmsc against a converter, and checks all that they are given.
//
// usage: driver TRANSFERS STALLS, where each message is refused STALLS times before it is accepted.
// It prints the CPU seconds, and the peak resident size after a tenth of the transfers and after all.
#define _XOPEN_SOURCE 700
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include "push_pull.h"

typedef struct {
  uint32_t stalls, refused;
  uint32_t words, finishes, acks;
} agents;

static uint32_t word_of(uint32_t transfer) {
  return transfer * UINT32_C(2654435761);
}

static bool receive(void *context, const push_pull_message *message) {
  agents *seen = context;
  if (seen->refused++ < seen->stalls) return false;
  seen->refused = 0;

  if (message->signal == PUSH_PULL_P_TO_Q_PAYLOAD) {
    if (message->value.u32 == word_of(seen->words) && seen->words++ == seen->acks) return true;
  } else if (message->signal == PUSH_PULL_P_TO_Q_FINISH) {
    if (++seen->finishes == seen->words) return true;
  } else if (message->signal == PUSH_PULL_Q_TO_P_ACK) {
    if (++seen->acks == seen->finishes) return true;
  }
  fprintf(stderr, "a wrong message after %lu transfers\n", (unsigned long)seen->acks);
  exit(2);
}

static inline void say(push_pull_machine *machine, push_pull_signal signal, uint32_t value) {
  const push_pull_message message = {signal, {value}};
  while (!push_pull_offer(machine, &message)) push_pull_step(machine);
  push_pull_step(machine);
}

// Q is ready again at once, so where P's ack stalls, the converter has offers to refuse as well.
static void run(push_pull_machine *machine, const agents *seen, uint32_t from, uint32_t to) {
  for (uint32_t transfer = from; transfer < to; transfer++) {
    say(machine, PUSH_PULL_Q_TO_P_READY, 0);
    while (seen->acks < transfer) push_pull_step(machine);
    say(machine, PUSH_PULL_P_TO_Q_REQ, 0);
    say(machine, PUSH_PULL_P_TO_Q_PAYLOAD, word_of(transfer));
    while (seen->finishes <= transfer) push_pull_step(machine);
    say(machine, PUSH_PULL_Q_TO_P_ACK, 0);
  }
  while (seen->acks < to) push_pull_step(machine);
}

static long peak_size(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  const uint32_t transfers = (uint32_t)strtoul(arguments[1], NULL, 10);
  agents seen = {.stalls = (uint32_t)strtoul(arguments[2], NULL, 10)};

  static const push_pull_hooks hooks = {.send = receive};
  static push_pull_machine machine;
  push_pull_init(&machine, &hooks, &seen);

  const clock_t began = clock();
  run(&machine, &seen, 0, transfers / 10);
  const long early = peak_size();
  run(&machine, &seen, transfers / 10, transfers);
  const long late = peak_size();
  printf("%f %ld %ld\n", (double)(clock() - began) / CLOCKS_PER_SEC, early, late);
  return 0;
}
