// The converter of samples/push-pull.hmsc, written directly in C behind the interface of the generated one.
#ifndef PUSH_PULL_H_INCLUDED
#define PUSH_PULL_H_INCLUDED

#include <stdbool.h>
#include <stdint.h>

typedef enum {
  PUSH_PULL_P_TO_Q_REQ,
  PUSH_PULL_P_TO_Q_PAYLOAD,
  PUSH_PULL_Q_TO_P_READY,
  PUSH_PULL_Q_TO_P_ACK,
  PUSH_PULL_P_TO_Q_FINISH,
} push_pull_signal;

typedef struct {
  push_pull_signal signal;
  union {
    uint32_t u32;
  } value;
} push_pull_message;

typedef struct {
  bool (*send)(void *context, const push_pull_message *message);
} push_pull_hooks;

typedef struct {
  const push_pull_hooks *hooks;
  void *context;
  uint8_t p;
  uint8_t q;
  bool busy;
  uint32_t word;
} push_pull_machine;

void push_pull_init(push_pull_machine *self, const push_pull_hooks *hooks, void *context);
bool push_pull_offer(push_pull_machine *self, const push_pull_message *message);
bool push_pull_step(push_pull_machine *self);

#endif
