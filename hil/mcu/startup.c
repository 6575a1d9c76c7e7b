/* From reset to main, on any Cortex-M. */
#include <stdint.h>
#include <string.h>

/* What is left of this on the stack shows how deep it has been. */
#define PAINT 0xA5

#define RESET_CONTROL (*(volatile uint32_t *)0xE000ED0C)
#define RESET_REQUEST 0x05FA0004
#define VECTOR_TABLE_OFFSET (*(volatile uint32_t *)0xE000ED08)
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88)
#define FPU_ON (0xFu << 20)

extern uint8_t stack_start[], stack_end[], data_start[], data_end[], data_image[];
extern uint8_t bss_start[], bss_end[], vector_table[];

int main(void);
void reset(void);

void reset(void) {
  /* A boot loader may leave its own table in force, and the interrupts masked. */
  VECTOR_TABLE_OFFSET = (uint32_t)vector_table;
#ifdef __ARM_FP
  COPROCESSOR_ACCESS |= FPU_ON;
#endif
  __asm__ volatile("dsb\n isb\n cpsie i" ::: "memory");
  volatile uint8_t *top;
  __asm__("mov %0, sp" : "=r"(top));
  for (volatile uint8_t *at = stack_start; at < top; at++) *at = PAINT;
  memcpy(data_start, data_image, (size_t)(data_end - data_start));
  memset(bss_start, 0, (size_t)(bss_end - bss_start));
  main();
}

/* The rig brings a device that has restarted up to date. */
static void fault(void) {
  RESET_CONTROL = RESET_REQUEST;
  for (;;) {
  }
}

__attribute__((section(".vectors"), used)) static const struct {
  uint8_t *stack;
  void (*handlers[15])(void);
} vectors = {stack_end, {reset, fault, fault, fault, fault, fault}};
