/* Polynomials in a parameter and a normal score. ../surface.py is the twin, and has the layout. */
#include "binding.h"

#include <math.h>

enum { REACH = 24, CELLS = 16 * REACH, PANELS = 44, ROWS = 12, COLUMNS = 8, WIDTH = ROWS * COLUMNS + 1 };
enum { FAILED = 1, LOGGED = 3 };

#define ABREAST 4 /* each step of a polynomial waits on the last, so rows take theirs side by side */

ALWAYS_INLINE void polynomials(const double *const *c, const double *s, const double *t, double *y)
{
    Four low[ABREAST], high[ABREAST];
    UNROLLED for (int k = 0; k < ABREAST; k++)
        low[k] = ((const Four *)c[k])[2 * ROWS - 2], high[k] = ((const Four *)c[k])[2 * ROWS - 1];
    for (int i = ROWS - 2; i >= 0; i--)
        UNROLLED for (int k = 0; k < ABREAST; k++) {
            low[k] = low[k] * s[k] + ((const Four *)c[k])[2 * i];
            high[k] = high[k] * s[k] + ((const Four *)c[k])[2 * i + 1];
        }
    Four sum = {high[0][3], high[1][3], high[2][3], high[3][3]};
    UNROLLED for (int j = COLUMNS - 2; j >= 0; j--) {
        const Four *half = j < 4 ? low : high;
        sum = sum * *(const Four *)t + (Four){half[0][j % 4], half[1][j % 4], half[2][j % 4], half[3][j % 4]};
    }
    *(Four *)y = sum;
}

/* At most CHUNK rows. Returns the least state of their cells. */
ALWAYS_INLINE int fill_on(const double *value, const double *score, const uint8_t *states, const double *records,
                          double *out, uint8_t *found, size_t n)
{
    static const double none[WIDTH] = {[WIDTH - 1] = NAN};
    const double *c[CHUNK + ABREAST];
    double s[CHUNK + ABREAST], t[CHUNK + ABREAST], y[CHUNK];
    int least = LOGGED;
    for (size_t i = 0; i < n; i++) {
        uint64_t bits = bits_of(fabs(value[i])), cell = (bits >> 50) - 4 * (1023 - REACH);
        const double place = 4 * score[i] + PANELS / 2;
        const int covered = cell < CELLS / 2 && place >= 0 && place < PANELS, panel = covered ? (int)place : 0;
        cell += value[i] < 0 ? CELLS / 2 : 0;
        const int state = covered ? states[cell] : FAILED;
        found[i] = (uint8_t)state, least = state < least ? state : least;
        c[i] = state > FAILED ? records + (cell * PANELS + (size_t)panel) * WIDTH : none;
        s[i] = (double)(int64_t)(bits & ((1ULL << 50) - 1)) * 0x1p-49 - 1, t[i] = 2 * (place - panel) - 1;
    }
    for (size_t i = n; i % ABREAST; i++)
        c[i] = none, s[i] = t[i] = 0;
    for (size_t i = 0; i < n; i += ABREAST)
        polynomials(c + i, s + i, t + i, y + i);
    for (size_t i = 0; i < n; i++)
        out[i] = fabs(y[i]) >= c[i][WIDTH - 1] ? y[i] : NAN;
    return least;
}

FOR_AVX2 static int fill_wide(const double *value, const double *score, const uint8_t *states, const double *records,
                          double *out, uint8_t *found, size_t n)
{
    return fill_on(value, score, states, records, out, found, n);
}

static int fill(int wide, const double *value, const double *score, const uint8_t *states, const double *records,
                double *out, uint8_t *found, size_t total)
{
    int least = LOGGED;
    for (size_t i = 0; i < total; i += CHUNK) {
        const size_t n = total - i < CHUNK ? total - i : CHUNK;
        const int state = wide ? fill_wide(value + i, score + i, states, records, out + i, found + i, n)
                               : fill_on(value + i, score + i, states, records, out + i, found + i, n);
        least = state < least ? state : least;
    }
    return least;
}

PyObject *by_surface(PyObject *Py_UNUSED(module), PyObject *args)
{
    int variant, least = -1;
    Py_buffer value, score, states, records, out, found;
    if (!PyArg_ParseTuple(args, "iy*y*y*y*w*w*", &variant, &value, &score, &states, &records, &out, &found))
        return NULL;
    const Py_ssize_t n = found.len;
    if (holds_items(&value, 8, n) && holds_items(&score, 8, n) && holds_items(&out, 8, n)
        && holds_items(&states, 1, CELLS) && holds_items(&records, 8 * WIDTH, CELLS * PANELS)) {
        Py_BEGIN_ALLOW_THREADS
        least = fill(is_wide(variant), value.buf, score.buf, states.buf, records.buf, out.buf, found.buf, (size_t)n);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&value), PyBuffer_Release(&score), PyBuffer_Release(&states);
    PyBuffer_Release(&records), PyBuffer_Release(&out), PyBuffer_Release(&found);
    return least < 0 ? NULL : PyLong_FromLong(least);
}
