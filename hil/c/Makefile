CFLAGS ?= -O2
CFLAGS += -std=c11 -Wall -Wextra -Werror
BUILD ?= build

all: $(BUILD)/device $(BUILD)/check-vectors

$(BUILD)/device: device.c receiver.c wire.c receiver.h wire.h
	mkdir -p $(BUILD)
	$(CC) $(CFLAGS) -o $@ $(filter %.c,$^) -lmosquitto -lm

$(BUILD)/check-vectors: check_vectors.c receiver.c wire.c receiver.h wire.h
	mkdir -p $(BUILD)
	$(CC) $(CFLAGS) -o $@ $(filter %.c,$^) -lm

.PHONY: all
