BOARD ?= mps2.c
BUILD ?= build
CROSS ?= arm-none-eabi-
# The bytes at the start of the flash that a boot loader keeps for itself.
FLASH_OFFSET ?= 0

# The board's file may name its processor. A Cortex-M4's FPU has no doubles, so the default leaves it off.
CPU ?= $(or $(shell sed -n 's/^.define CPU_FLAGS *"\(.*\)"/\1/p' $(BOARD)),-mcpu=cortex-m4 -mfloat-abi=soft)
FLAGS = $(CPU) -mthumb -O2 -std=c11 -Wall -Wextra -Werror -ffunction-sections -fdata-sections \
  -I. -I../c -DMAX_SIGNALS=40 -DMAX_EPHEMERIDES=64 $(DEFINES)
ORIGINS = $(shell sed -n 's/^.define \([A-Z]*_ORIGIN\) */-Wl,--defsym=\1=/p' $(BOARD)) \
  -Wl,--defsym=FLASH_OFFSET=$(FLASH_OFFSET)
SOURCES = main.c startup.c $(BOARD) ../c/receiver.c ../c/solver.c ../c/wire.c

# It is always built anew, since make would not notice another board or other flags.
.PHONY: $(BUILD)/firmware.elf
$(BUILD)/firmware.elf:
	mkdir -p $(BUILD)
	$(CROSS)gcc $(FLAGS) -nostartfiles --specs=nano.specs $(ORIGINS) -T firmware.ld \
	  -Wl,--gc-sections -o $@ $(SOURCES) -lm
