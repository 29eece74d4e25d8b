/* OCaml 4 runs on the system's stack. This raises its limit, and reports an overflow wherever it
   happens: OCaml's own handler lets the process crash when it happens inside a C function. */
#define _GNU_SOURCE
#include <caml/mlvalues.h>
#include <caml/version.h>

#if OCAML_VERSION_MAJOR >= 5 || defined(_WIN32)

value eff_deepen_stack(value bytes, value message) {
  (void)bytes;
  (void)message;
  return Val_unit;
}

#else

#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* A signal handler has no other way to learn of these. Each is set once. */
static uintptr_t stack_top, stack_reach;
static char *overflow_line;
static struct sigaction ocaml_action;
static char handler_stack[1 << 16];

/* Output is flushed as it is printed, so leaving at once loses none. */
static void on_fault(int number, siginfo_t *fault, void *context) {
  if (stack_top - (uintptr_t)fault->si_addr > stack_reach) {
    signal(number, SIG_DFL);
    return;
  }
  /* In OCaml code, OCaml's handler raises Stack_overflow, so that clean-ups run. Elsewhere it gives the signal up. */
  if (ocaml_action.sa_flags & SA_SIGINFO) {
    struct sigaction after;
#if defined(__linux__) && defined(__x86_64__)
    /* OCaml 4.13 forgets to save its allocation pointer, and would then overwrite the newest values. */
    Caml_state_field(young_ptr) = (value *)((ucontext_t *)context)->uc_mcontext.gregs[REG_R15];
#endif
    ocaml_action.sa_sigaction(number, fault, context);
    if (sigaction(SIGSEGV, NULL, &after) == 0 && after.sa_handler != SIG_DFL) return;
  }
  ssize_t written = write(STDERR_FILENO, overflow_line, strlen(overflow_line));
  (void)written;
  _exit(1);
}

value eff_deepen_stack(value bytes, value message) {
  struct rlimit limit;
  rlim_t wanted = (rlim_t)Long_val(bytes);
  if (getrlimit(RLIMIT_STACK, &limit) == 0) {
    limit.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
    setrlimit(RLIMIT_STACK, &limit);
  }
  stack_top = (uintptr_t)&limit;
  stack_reach = wanted + (1 << 20);
  overflow_line = strdup(String_val(message));

  stack_t spare = {.ss_sp = handler_stack, .ss_size = sizeof handler_stack};
  struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
  if (overflow_line != NULL && sigaltstack(&spare, NULL) == 0) {
    sigaction(SIGSEGV, &action, &ocaml_action);
    sigaction(SIGBUS, &action, NULL);
  }
  return Val_unit;
}

#endif
