// Calls every function, well and badly. It is compiled as C and as C++, and also against the
// released header, which leaves out the functions that came later.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lcdproof.h"

#define CHECK(condition) check(condition, __LINE__)
#define GIVES(code, cause, call) CHECK((call) == (code) && strstr(lcdproof_last_error(), cause))
#define REFUSES(cause, call) GIVES(LCDPROOF_BAD_ARGUMENT, cause, call)

static void check(bool holds, int line) {
    if (!holds) {
        fprintf(stderr, "line %d; the last error: %s\n", line, lcdproof_last_error());
        exit(2);
    }
}

static lcdproof_options options_for(const char *interface_name) {
    lcdproof_options options;
    memset(&options, 0, sizeof options);
    options.module = "gdm16032b";
    options.interface_name = interface_name;
    options.poll_limit = 100;
    options.quiet = true;
    return options;
}

static lcdproof_module *power_on(lcdproof_options options) {
    lcdproof_module *lcd;
    CHECK(lcdproof_open(&options, &lcd) == LCDPROOF_OK);
    return lcd;
}

static lcdproof_module *greeted(lcdproof_options options, int64_t wait_ns) {
    const uint8_t bytes[] = {0x30, 0x30, 0x0C, 0x01, 0x06, 'H', 'i'};
    lcdproof_module *lcd = power_on(options);
    for (size_t n = 0; n < sizeof bytes; n++) {
        const uint8_t sync = n < 5 ? 0xF8 : 0xFA;
        const uint8_t frame[] = {sync, (uint8_t)(bytes[n] & 0xF0), (uint8_t)(bytes[n] << 4)};
        lcdproof_spi_write(lcd, frame, sizeof frame);
        lcdproof_advance_ns(lcd, wait_ns);
    }
    return lcd;
}

static void results(void) {
    static char text[1 << 16];
    static uint8_t dots[160 * 32];
    lcdproof_module *lcd = greeted(options_for("serial"), 2000000);
    CHECK(lcdproof_width(lcd) == 160 && lcdproof_height(lcd) == 32);
    CHECK(lcdproof_text(lcd, NULL, 0) == 4);
    CHECK(lcdproof_text(lcd, text, 4) == 4 && strcmp(text, "Hi\n") == 0);
    CHECK(lcdproof_frame(lcd, dots, sizeof dots) == 160 * 32);
    CHECK(memchr(dots, 1, 160 * 16) && !memchr(dots + 160 * 16, 1, 160 * 16));
    CHECK(lcdproof_violations(lcd, "exec-time") == 0);
    CHECK(lcdproof_findings(lcd, text, sizeof text) > 0);
    puts(text);
    lcdproof_expect_clean(lcd);
    lcdproof_expect_holds(lcd, "sclk-cycle");
    lcdproof_save_frame(lcd, "hi.png");
    lcdproof_expect_picture(lcd, "hi.png");
    lcdproof_save_trace(lcd, "hi.vcd");
    lcdproof_advance_to_ps(lcd, 1000000000000);
    CHECK(lcdproof_now_ps(lcd) == 1000000000000);
    CHECK(lcdproof_close(lcd) == LCDPROOF_OK);
}

static void a_generic_module(void) {
    char text[4];
    lcdproof_options options = options_for("serial");
    options.module = "st7920-122x32";
    lcdproof_module *lcd = greeted(options, 2000000);
    CHECK(lcdproof_width(lcd) == 122 && lcdproof_height(lcd) == 32);
    CHECK(lcdproof_text(lcd, text, 4) == 4 && strcmp(text, "Hi\n") == 0);
    lcdproof_expect_clean(lcd);
    CHECK(lcdproof_close(lcd) == LCDPROOF_OK);

    options.module = "st7920-128x48";
    REFUSES("`st7920-128x64`", lcdproof_open(&options, &lcd));
}

static void verdicts(void) {
    lcdproof_options options = options_for("serial");
    GIVES(LCDPROOF_FAILED, "no transfer", lcdproof_close(power_on(options)));
    GIVES(LCDPROOF_FAILED, "never looked", lcdproof_close(greeted(options, 2000000)));

    lcdproof_module *lcd = greeted(options, 2000000);
    lcdproof_expect_text(lcd, "Ho");
    lcdproof_expect_text(lcd, "Hi");
    GIVES(LCDPROOF_FAILED, "Ho", lcdproof_close(lcd));

    options.forgiving = true;
    lcd = greeted(options, 0);
    CHECK(lcdproof_violations(lcd, "exec-time") == 1);
    GIVES(LCDPROOF_FAILED, "broke st7920.exec-time", lcdproof_close(lcd));

    const lcdproof_allowance allowance = {"exec-time", "Our chips are fast"};
    options.allowed = &allowance;
    options.allowed_count = 1;
    options.spi_hz = 1000000;
    options.spi_mode = 3;
    lcd = greeted(options, 0);
    CHECK(lcdproof_violations(lcd, "exec-time") == 6);
    lcdproof_expect_text(lcd, "Hi");
    CHECK(lcdproof_close(lcd) == LCDPROOF_OK);
}

static void bad_options(void) {
    lcdproof_options options = options_for("spi");
    lcdproof_module *lcd;
    REFUSES("not an interface", lcdproof_open(&options, &lcd));
    CHECK(lcd == NULL);
    options = options_for(NULL);
    REFUSES("`lcd` is NULL", lcdproof_open(&options, NULL));
    options.allowed_count = 1;
    REFUSES("`allowed` is NULL", lcdproof_open(&options, &lcd));
    options.module = NULL;
    REFUSES("`module` is NULL", lcdproof_open(&options, &lcd));
    options.pin_cost = "125";
    REFUSES("with a unit", lcdproof_open(&options, &lcd));
    options.spi_mode = 4;
    REFUSES("0 to 3", lcdproof_open(&options, &lcd));
    REFUSES("`lcd` is NULL", lcdproof_set(NULL, 1, 1));
    REFUSES("`lcd` is NULL", lcdproof_frame(NULL, NULL, 0));
    REFUSES("`lcd` is NULL", lcdproof_close(NULL));
}

static void bad_arguments(void) {
    uint8_t small[8] = {0};
    lcdproof_module *lcd = power_on(options_for("4bit"));
    const int enable = lcdproof_pin(lcd, "E"), db4 = lcdproof_pin(lcd, "DB4");
    CHECK(lcdproof_set_data(lcd, 0xEF) == LCDPROOF_OK && lcdproof_get_data(lcd) == 0xE0);
    CHECK(lcdproof_get(lcd, db4) == 0);
    CHECK(lcdproof_release(lcd, db4) == LCDPROOF_OK && lcdproof_get(lcd, db4) == 1);
    REFUSES("unknown pin `DB0`", lcdproof_pin(lcd, "DB0"));
    REFUSES("`name` is NULL", lcdproof_pin(lcd, NULL));
    REFUSES("not UTF-8", lcdproof_pin(lcd, "\xFF"));
    REFUSES("0 is no pin", lcdproof_set(lcd, 0, 1));
    REFUSES("is no pin", lcdproof_get(lcd, enable - 1));
    REFUSES("is no pin", lcdproof_set(lcd, INT32_MAX, 1));
    REFUSES("only a data line", lcdproof_release(lcd, enable));
    REFUSES("negative", lcdproof_advance_ns(lcd, INT64_MIN));
    REFUSES("before power-on", lcdproof_advance_to_ps(lcd, -1));
    REFUSES("serial interface", lcdproof_spi_write(lcd, small, 1));
    REFUSES("`bytes` is NULL", lcdproof_spi_write(lcd, NULL, 1));
    REFUSES("entries", lcdproof_spi_write(lcd, small, SIZE_MAX));
    REFUSES("needs 5120", lcdproof_frame(lcd, small, sizeof small));
    REFUSES("`buffer` is NULL", lcdproof_text(lcd, NULL, 100));
    REFUSES("unknown rule", lcdproof_violations(lcd, "speed"));
    REFUSES("`rule` is NULL", lcdproof_expect_breaks(lcd, NULL));
    REFUSES("`rows` is NULL", lcdproof_expect_text(lcd, NULL));
    REFUSES("`path` is NULL", lcdproof_expect_picture(lcd, NULL));
    REFUSES(".pbm or a .png", lcdproof_save_frame(lcd, "frame.gif"));
    REFUSES("cannot write", lcdproof_save_trace(lcd, "hi.png/trace.vcd"));
    GIVES(LCDPROOF_STUCK, "100 days", lcdproof_advance_ns(lcd, INT64_MAX));
    REFUSES("unknown pin `DB0`", lcdproof_close(lcd));
}

#ifdef LCDPROOF_ROWS_MSB_FIRST
static void send(lcdproof_module *lcd, uint8_t sync, uint8_t byte) {
    const uint8_t frame[] = {sync, (uint8_t)(byte & 0xF0), (uint8_t)(byte << 4)};
    lcdproof_spi_write(lcd, frame, sizeof frame);
}

// Draws one dot at the top left, at 1 MHz and with no wait but the one after Clear.
static lcdproof_module *hurried(const char *allowed, int64_t wait_after_clear_ns) {
    const lcdproof_allowance allowance = {allowed, strchr(allowed, '=') ? "Measured" : NULL};
    lcdproof_options options = options_for("serial");
    options.allowed = &allowance;
    options.allowed_count = 1;
    lcdproof_module *lcd;
    CHECK(lcdproof_open_typical(&options, &lcd) == LCDPROOF_OK);
    CHECK(lcdproof_set_spi_hz(lcd, 1000000) == LCDPROOF_OK);
    CHECK(lcdproof_set_spi_mode(lcd, 3) == LCDPROOF_OK);
    lcdproof_advance_ns(lcd, 50000000);
    send(lcd, 0xF8, 0x0C);
    send(lcd, 0xF8, 0x01);
    lcdproof_advance_ns(lcd, wait_after_clear_ns);
    send(lcd, 0xF8, 0x34);
    send(lcd, 0xF8, 0x36);
    for (uint8_t y = 0; y < 32; y++) {
        send(lcd, 0xF8, 0x80 | y);
        send(lcd, 0xF8, 0x80);
        for (int x = 0; x < 20; x++) {
            send(lcd, 0xFA, x + y == 0 ? 0x80 : 0);
        }
    }
    return lcd;
}

static void the_typical_part(void) {
    static uint8_t buffer[160 * 32 / 8] = {0x80};
    lcdproof_module *lcd = hurried("common-practice", 1600000);
    CHECK(lcdproof_violations(lcd, "exec-time") > 700);
    lcdproof_expect_frame(lcd, buffer, sizeof buffer, LCDPROOF_ROWS_MSB_FIRST);
    lcdproof_expect_frame(lcd, buffer, sizeof buffer, LCDPROOF_FOLDED_ROWS);
    buffer[0] = 0x01;
    lcdproof_expect_frame(lcd, buffer, sizeof buffer, LCDPROOF_ROWS_LSB_FIRST);
    lcdproof_expect_frame(lcd, buffer, sizeof buffer, LCDPROOF_PAGES);
    static uint8_t dots[160 * 32] = {0xFF};
    lcdproof_expect_frame(lcd, dots, sizeof dots, LCDPROOF_BYTE_PER_DOT);
    CHECK(lcdproof_close(lcd) == LCDPROOF_OK);

    lcd = hurried("exec-time=25us", 1600000);
    GIVES(LCDPROOF_FAILED, "past the floor of 25 us", lcdproof_expect_clean(lcd));
    GIVES(LCDPROOF_FAILED, "2 dots differ",
          lcdproof_expect_frame(lcd, buffer, sizeof buffer, LCDPROOF_ROWS_MSB_FIRST));
    REFUSES("take 640", lcdproof_expect_frame(lcd, dots, sizeof dots, LCDPROOF_PAGES));
    REFUSES("0 is no layout", lcdproof_expect_frame(lcd, buffer, sizeof buffer, 0));
    REFUSES("`buffer` is NULL", lcdproof_expect_frame(lcd, NULL, 640, LCDPROOF_PAGES));
    REFUSES("0 Hz", lcdproof_set_spi_hz(lcd, 0));
    REFUSES("0 to 3", lcdproof_set_spi_mode(lcd, -1));
    CHECK(lcdproof_close(lcd) == LCDPROOF_FAILED);

    lcd = hurried("common-practice", 0);
    CHECK(lcdproof_expect_frame(lcd, dots, sizeof dots, LCDPROOF_BYTE_PER_DOT) == LCDPROOF_FAILED);
    GIVES(LCDPROOF_FAILED, "broke st7920.exec-time", lcdproof_expect_clean(lcd));
    CHECK(lcdproof_close(lcd) == LCDPROOF_FAILED);

    lcdproof_options options = options_for("serial");
    options.forgiving = true;
    REFUSES("cannot also be", lcdproof_open_typical(&options, &lcd));
}
#endif

// A busy loop that takes the error code for a busy flag.
static void spin(void) {
    lcdproof_module *lcd = power_on(options_for("8bit"));
    while (lcdproof_get_data(lcd) & 0x80) {
    }
}

int main(int argc, char **argv) {
    if (argc > 1 && strcmp(argv[1], "spin") == 0) {
        spin();
    }
    results();
    a_generic_module();
    verdicts();
    bad_options();
    bad_arguments();
#ifdef LCDPROOF_ROWS_MSB_FIRST
    the_typical_part();
#endif
    return 0;
}
