/* Polynomials in a parameter and a normal score. ../surface.py is the twin, and has the layout. */
#include "binding.h"

#include <math.h>

enum { REACH = 24, CELLS = 16 * REACH, PANELS = 44, ROWS = 12, COLUMNS = 8, WIDTH = ROWS * COLUMNS + 1 };
enum { FAILED = 1, LOGGED = 3 };

static inline double polynomial(const double *c, double s, double t)
{
    double column[COLUMNS];
    for (int j = 0; j < COLUMNS; j++)
        column[j] = c[(ROWS - 1) * COLUMNS + j];
#pragma GCC unroll 1 /* unrolled, it is no longer vectorised */
    for (int i = ROWS - 2; i >= 0; i--)
        for (int j = 0; j < COLUMNS; j++)
            column[j] = column[j] * s + c[i * COLUMNS + j];
    double y = column[COLUMNS - 1];
    for (int j = COLUMNS - 2; j >= 0; j--)
        y = y * t + column[j];
    return fabs(y) >= c[WIDTH - 1] ? y : NAN;
}

static int fill(const double *value, const double *score, const uint8_t *states, const double *records,
                double *out, uint8_t *found, size_t n)
{
    int least = LOGGED;
    for (size_t i = 0; i < n; i++) {
        uint64_t bits = bits_of(fabs(value[i])), cell = (bits >> 50) - 4 * (1023 - REACH);
        double place = 4 * score[i] + PANELS / 2;
        int covered = cell < CELLS / 2 && place >= 0 && place < PANELS;
        cell += value[i] < 0 ? CELLS / 2 : 0;
        int state = covered ? states[cell] : FAILED;
        found[i] = (uint8_t)state, least = state < least ? state : least;
        out[i] = NAN;
        if (state > FAILED) {
            int panel = (int)place;
            double s = (double)(int64_t)(bits & ((1ULL << 50) - 1)) * 0x1p-49 - 1;
            out[i] = polynomial(records + (cell * PANELS + (size_t)panel) * WIDTH, s, 2 * (place - panel) - 1);
        }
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
        least = fill(value.buf, score.buf, states.buf, records.buf, out.buf, found.buf, (size_t)n);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&value), PyBuffer_Release(&score), PyBuffer_Release(&states);
    PyBuffer_Release(&records), PyBuffer_Release(&out), PyBuffer_Release(&found);
    return least < 0 ? NULL : PyLong_FromLong(least);
}
