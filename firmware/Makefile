# Builds the images with Debian 12's gcc-avr and avr-libc. `make OUT=DIR` leaves the committed ones alone.
# Commit the images after a change: a test builds them again and compares. All but avr/ also compiles on a desktop.
OUT = .
SOURCES = $(sort $(wildcard *.c avr/*.c))
HEADERS = $(wildcard *.h avr/*.h)
CFLAGS = -std=gnu11 -Os -DF_CPU=16000000UL -Wall -Wextra -Wshadow -Wstrict-prototypes -Werror

all: $(OUT)/reentry.hex $(OUT)/reentry-uno.hex $(OUT)/reentry-nano.hex

$(OUT)/reentry.hex: MCU = atmega2560
$(OUT)/reentry-uno.hex $(OUT)/reentry-nano.hex: MCU = atmega328p
$(OUT)/reentry-nano.hex: CFLAGS += -DNANO

$(OUT)/%.hex: $(SOURCES) $(HEADERS) Makefile
	avr-gcc -mmcu=$(MCU) $(CFLAGS) -o $@.elf $(SOURCES)
	avr-objcopy -O ihex -j .text -j .data $@.elf $@
	rm $@.elf
