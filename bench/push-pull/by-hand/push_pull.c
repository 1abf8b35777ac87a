// The peer of the generated converter. It uses all that is known of this one protocol: the two states also say
// whether a word or an ack is held, `offer` never sends, and one pass of `step` does all that can be done.
#include "push_pull.h"

enum { P_REQ, P_PAYLOAD, P_WAITS };
enum { Q_READY, Q_PAYLOAD, Q_FINISH, Q_ACK, Q_DONE };

void push_pull_init(push_pull_machine *self, const push_pull_hooks *hooks, void *context) {
  self->hooks = hooks;
  self->context = context;
  self->p = P_REQ;
  self->q = Q_READY;
  self->busy = false;
}

bool push_pull_offer(push_pull_machine *self, const push_pull_message *message) {
  if (self->busy) return false;
  switch (message->signal) {
    case PUSH_PULL_P_TO_Q_REQ:
      if (self->p != P_REQ) return false;
      self->p = P_PAYLOAD;
      return true;
    case PUSH_PULL_P_TO_Q_PAYLOAD:
      if (self->p != P_PAYLOAD) return false;
      self->word = message->value.u32;
      self->p = P_WAITS;
      return true;
    case PUSH_PULL_Q_TO_P_READY:
      if (self->q != Q_READY) return false;
      self->q = Q_PAYLOAD;
      return true;
    case PUSH_PULL_Q_TO_P_ACK:
      if (self->q != Q_ACK) return false;
      self->q = Q_DONE;
      return true;
    default:
      return false;
  }
}

static bool give(push_pull_machine *self, push_pull_signal signal) {
  const push_pull_message message = {signal, {self->word}};
  return self->hooks->send(self->context, &message);
}

bool push_pull_step(push_pull_machine *self) {
  if (self->busy) return false;
  self->busy = true;
  if (self->q == Q_PAYLOAD && self->p == P_WAITS && give(self, PUSH_PULL_P_TO_Q_PAYLOAD)) self->q = Q_FINISH;
  if (self->q == Q_FINISH && give(self, PUSH_PULL_P_TO_Q_FINISH)) self->q = Q_ACK;
  if (self->q == Q_DONE && give(self, PUSH_PULL_Q_TO_P_ACK)) {
    self->p = P_REQ;
    self->q = Q_READY;
  }
  self->busy = false;
  return false;
}
