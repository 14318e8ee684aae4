/* The piecewise clock. _sampling/clock.py describes the tables, and sequential.py is its twin. */
#include "binding.h"

#include <math.h>
#ifdef DW_X86
#include <emmintrin.h>
#endif

#define INLINED static inline __attribute__((always_inline))
#define BATCH 128
#define LEAST_SQUARE 1e-300 /* keeps a rate that starts from 0 out of 0 / 0 */

typedef struct {
    double start, before, slowness, first, slope;
} Stretch;

typedef struct {
    const Stretch *pieces; /* and one more, which marks where they end */
    const int32_t *guide;
    size_t n_pieces;
    double cycle, scale, last_bucket;
} Clock;

/* Arrival i of a batch is entry i + 1, and entry 0 is the arrival before the batch. */
typedef struct {
    double start[BATCH + 2], within[BATCH + 2], slowness[BATCH + 2], first[BATCH + 2], slope[BATCH + 2];
    double offset[BATCH + 2], rate[BATCH + 2];
    double work[BATCH], wraps[BATCH], gaps[BATCH];
} Batch;

typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));
typedef int64_t Mask __attribute__((vector_size(16)));

#define AT(array, i) (*(Pair *)((array) + (i)))

INLINED Pair chosen(Mask mask, Pair yes, Pair no) { return (Pair)(((Mask)yes & mask) | ((Mask)no & ~mask)); }

INLINED Pair roots(Pair squares)
{
    const Pair least = {LEAST_SQUARE, LEAST_SQUARE};
#ifdef DW_X86
    return _mm_sqrt_pd(_mm_max_pd(squares, least));
#else
    squares = chosen((Mask)(squares > least), squares, least);
    return (Pair){sqrt(squares[0]), sqrt(squares[1])};
#endif
}

INLINED void locate(const Clock *clock, double done, Batch *b, size_t entry, int sloped)
{
    const double bucket = done * clock->scale;
    const size_t at = (size_t)clock->guide[(int64_t)(bucket < clock->last_bucket ? bucket : clock->last_bucket)];
    const Stretch *piece = clock->pieces + (at < clock->n_pieces ? at : 0);
    while (__builtin_expect(piece[1].before <= done, 0) && piece + 1 < clock->pieces + clock->n_pieces)
        piece++;
    b->start[entry] = piece->start, b->within[entry] = done - piece->before, b->slowness[entry] = piece->slowness;
    if (sloped)
        b->first[entry] = piece->first, b->slope[entry] = piece->slope;
}

/* Whether an arrival is in a new piece cannot be predicted, so both gaps are worked out and one is
 * chosen without a branch. With `fresh`, the batch starts at time 0, which need not be in a piece. */
INLINED void measure(Batch *b, size_t n, double cycle, int fresh, int sloped)
{
    const Pair never = {INFINITY, INFINITY};
    for (size_t i = 0; i <= n; i += 2) {
        Pair offset = AT(b->within, i) * AT(b->slowness, i);
        if (sloped) {
            const Pair first = AT(b->first, i), rate = roots(first * first + AT(b->slope, i) * AT(b->within, i));
            AT(b->rate, i) = rate, offset /= 0.5 * (first + rate);
        }
        AT(b->offset, i) = offset;
    }
    if (fresh)
        b->start[0] = b->offset[0] = 0;
    for (size_t i = 0; i < n; i += 2) {
        const Pair then = AT(b->start, i) - AT(b->wraps, i) * cycle, apart = AT(b->start, i + 1) - then;
        const Pair across = (Pair)((Mask)(apart + (AT(b->offset, i + 1) - AT(b->offset, i))) & INT64_MAX);
        Pair inside = AT(b->work, i) * AT(b->slowness, i + 1);
        if (sloped)
            inside /= 0.5 * (AT(b->rate, i) + AT(b->rate, i + 1));
        const Pair gap = chosen((Mask)(apart == 0), inside, across);
        AT(b->gaps, i) = chosen((Mask)(gap < never), gap, never); /* NaN too: no work at all, at rate 0 */
    }
}

/* Returns whether all the work was positive and finite. */
INLINED int ticks(const Clock clock, double place[2], const double *work, double *out, size_t total, int sloped)
{
    const double capacity = clock.pieces[clock.n_pieces].before;
    double done = place[1];
    Batch b = {0};
    for (size_t made = 0; made < total; made += BATCH) {
        const size_t n = total - made < BATCH ? total - made : BATCH;
        const int fresh = place[0] == 0 && done == 0;
        memcpy(b.work, work + made, 8 * n), memset(b.wraps, 0, 8 * n);
        locate(&clock, done, &b, 0, sloped);
        for (size_t i = 0; i < n; i++) {
            if (!(b.work[i] > 0))
                return 0;
            if (__builtin_expect((done += b.work[i]) >= capacity, 0)) {
                double rest = done - capacity, cycles = 1;
                if (!(rest < capacity))
                    rest = fmod(done, capacity), cycles = rint((done - rest) / capacity);
                if (!(rest >= 0))
                    return 0;
                done = rest, place[0] += cycles, b.wraps[i] = cycles;
            }
            locate(&clock, done, &b, i + 1, sloped);
        }
        measure(&b, n, clock.cycle, fresh, sloped);
        memcpy(out + made, b.gaps, 8 * n);
    }
    place[1] = done;
    return 1;
}

PyObject *clock_tick(PyObject *Py_UNUSED(module), PyObject *args)
{
    int variant, sloped, sound = 0;
    double place[2];
    Clock clock;
    Py_buffer work, out, pieces, guide;
    if (!PyArg_ParseTuple(args, "i(dd)y*w*y*y*ddp", &variant, place, place + 1, &work, &out, &pieces, &guide,
                          &clock.scale, &clock.cycle, &sloped))
        return NULL;
    if (holds_items(&work, 8, 0) && holds_items(&out, 8, work.len / 8) && holds_items(&pieces, sizeof(Stretch), 2)
        && holds_items(&guide, 4, 1)) {
        clock.pieces = pieces.buf, clock.n_pieces = (size_t)pieces.len / sizeof(Stretch) - 1;
        clock.guide = guide.buf, clock.last_bucket = (double)(guide.len / 4 - 1);
        const size_t n = (size_t)work.len / 8;
        Py_BEGIN_ALLOW_THREADS
        if (place[1] >= 0 && clock.scale >= 0)
            sound = sloped ? ticks(clock, place, work.buf, out.buf, n, 1)
                           : ticks(clock, place, work.buf, out.buf, n, 0);
        Py_END_ALLOW_THREADS
        if (!sound)
            PyErr_SetString(PyExc_ValueError, "a clock cannot take that. Give positive, finite work.");
    }
    PyBuffer_Release(&work), PyBuffer_Release(&out), PyBuffer_Release(&pieces), PyBuffer_Release(&guide);
    return sound ? Py_BuildValue("dd", place[0], place[1]) : NULL;
}
