/* Shared declarations of the compiled kernel. _kernel/twin.py is the same arithmetic in NumPy.
 *
 * Every instruction set must give the same bits, so the build turns floating-point contraction off
 * and each variant performs the same operations in the same order.
 */
#ifndef DRAWWELL_KERNEL_H
#define DRAWWELL_KERNEL_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__x86_64__) && defined(__GNUC__)
#define DW_X86 1
#endif

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the kernel is little-endian; the NumPy twin takes over"
#endif

#define CHUNK 512 /* uniforms made and mapped at a time, so that they stay in the first cache */
#define FUSED_STEP 16
#define ONE_BITS UINT64_C(0x3FF0000000000000)
#define BELOW_ONE 0x1.fffffffffffffp-1
#define UNROLLED _Pragma("GCC unroll 8")

typedef unsigned __int128 u128;

/* For loops that are compiled twice: as they are, and inlined into a function FOR_AVX2. */
typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));
typedef uint64_t FourWords __attribute__((vector_size(32), aligned(8), may_alias));
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#ifdef DW_X86
#define FOR_AVX2 __attribute__((target("avx2")))
#else
#define FOR_AVX2
#endif

static inline uint64_t bits_of(double x) { uint64_t b; memcpy(&b, &x, 8); return b; }
static inline double double_of(uint64_t b) { double x; memcpy(&x, &b, 8); return x; }
static inline double uniform_of(uint64_t word) { return double_of(ONE_BITS | word >> 12) - BELOW_ONE; }

/* Engines. Each `fill` writes n rounded up to a multiple of its lanes; only a last call may have
 * n below CHUNK. */

enum { ENGINE_NONE, ENGINE_PCG, ENGINE_MRG, ENGINE_ARS, N_ENGINES };

#define PCG_MULTIPLIER UINT64_C(0xda942042e4dd58b5)
#define PCG_MOST_LANES 32

typedef struct {
    u128 state, increment;
    int spread; /* whether the lanes below are set up: lane i is i steps ahead */
    uint64_t low[PCG_MOST_LANES], high[PCG_MOST_LANES], plus_low[PCG_MOST_LANES], plus_high[PCG_MOST_LANES];
    u128 times;
} Pcg;

static inline uint64_t pcg_output(u128 state)
{
    uint64_t word = (uint64_t)(state >> 64);
    word = (word ^ word >> 32) * PCG_MULTIPLIER;
    return (word ^ word >> 48) * ((uint64_t)state | 1);
}

#define MRG_M1 UINT64_C(4294967087)
#define MRG_M2 UINT64_C(4294944443)
#define MRG_NORM 2.328306549295727688e-10
#define MRG_LAG 64
#define MRG_AHEAD (MRG_LAG + 8)

typedef struct {
    uint64_t state[2][3];
    int spread; /* whether `window` holds the next MRG_AHEAD values of both components */
    uint64_t window[2][CHUNK + MRG_AHEAD];
} Mrg;

static inline double mrg_output(uint64_t x, uint64_t y)
{
    const int64_t gap = (int64_t)x - (int64_t)y;
    return (double)(gap + (-(int64_t)(gap <= 0) & (int64_t)MRG_M1)) * MRG_NORM;
}

extern uint64_t mrg_lag_row[2][3]; /* x[i + MRG_LAG] as a combination of x[i], x[i+1], x[i+2] */

#define ARS_ROUNDS 7

typedef uint64_t Block __attribute__((vector_size(16)));
typedef struct {
    Block keys[ARS_ROUNDS + 1];
} Ars;

static inline Block ars_counter(u128 position) { return (Block){(uint64_t)(position >> 1), (uint64_t)(position >> 65)}; }

static inline Ars ars_keyed(const unsigned char key[16])
{
    Ars ars;
    memcpy(ars.keys, key, 16);
    for (int round = 1; round <= ARS_ROUNDS; round++)
        ars.keys[round] = ars.keys[round - 1] + (Block){0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B};
    return ars;
}

void ars_prepare(void);
void engines_prepare(void);
void pcg_seek(Pcg *pcg, const unsigned char key[32], u128 position);
void pcg_spread(Pcg *pcg, int lanes);
void pcg_fill_plain(Pcg *pcg, double *u, size_t n);
void mrg_advance(uint64_t (*state)[3], u128 steps);
void mrg_seek(Mrg *mrg, const unsigned char key[24], u128 position);
void mrg_spread(Mrg *mrg);
void mrg_fill_plain(Mrg *mrg, double *u, size_t n);

/* For 1 to CHUNK scattered positions. The first two need their tables prepared. */
typedef void Gather(const unsigned char *key, const uint64_t *positions, double *u, size_t n);
Gather pcg_gather, mrg_gather, ars_gather_plain, ars_gather_narrow;
void pcg_gather_prepare(void);
void mrg_gather_prepare(void);

/* Tables. _sampling/cells.py and _sampling/guide.py describe the layouts. */

#define CELL_BITS 6
#define CELL_SHIFT (52 - CELL_BITS)
#define CELL_FIRST ((UINT64_C(1022) << CELL_BITS) - 1)
#define CELL_MASK ((UINT64_C(1) << CELL_SHIFT) - 1)
#define CELL_MIDDLE (1 + 0.5 / (1 << CELL_BITS))
#define C4_SHIFT 37 /* c4 is the low bits of c3's word, and c5 the low bits of c2's */
#define C5_SHIFT 44
#define OCTAVES 24
#define ROW_WIDTH 24

typedef struct {
    double start, anchor, scale, c0, c1, row, logarithmic, factor, spare;
} Piece;

typedef struct {
    const double *cells, *rows;
    const Piece *pieces;
    uint64_t last_cell, n_pieces;
    double n_rows, floor, low, high;
    int flip, wide; /* `wide` lets the series use AVX2 */
} Cells;

static inline double nearer_tail(double u) { return u < 1 - u ? u : 1 - u; }
static inline uint64_t cell_number(double p) { return CELL_FIRST - (bits_of(p) >> CELL_SHIFT); }

static inline const double *cell_of(const Cells *table, double u, double p)
{
    const uint64_t cell = cell_number(p) < table->last_cell ? cell_number(p) : table->last_cell;
    return table->cells + 4 * (2 * cell + (uint64_t)((u > 0.5) ^ table->flip));
}

static inline double in_cell(const double *c, double p)
{
    const double t = double_of(ONE_BITS | (bits_of(p) & CELL_MASK)) - CELL_MIDDLE;
    const double c4 = double_of(bits_of(c[3]) << C4_SHIFT), c5 = double_of(bits_of(c[2]) << C5_SHIFT);
    return ((((c5 * t + c4) * t + c[3]) * t + c[2]) * t + c[1]) * t + c[0];
}

void cells_make(const Cells *table, size_t first, double (*words)[4], size_t n);
int counts_round(int wide, double *x, size_t n, int64_t offset, double clear, double share);

typedef struct {
    const int64_t *direct;
    const int32_t *guide;
    const double *levels;
    const int64_t *values;
    size_t n_guide, n_levels;
    int flip;
} Guide;

typedef struct {
    double start, slope, low, high;
    int flip;
} Line;

/* Each `map` returns whether it left any draw for the exact quantile. */
int cells_map_plain(const Cells *table, const double *u, double *out, size_t n);
int cells_fix(const Cells *table, const double *u, double *out, const uint32_t *at, size_t n);
int guide_map_plain(const Guide *table, const double *u, int64_t *out, size_t n);
int guide_fix(const Guide *table, const double *u, int64_t *out, const uint32_t *at, size_t n);

/* ARS by one kind of instruction. No call may cross a multiple of 2^64 positions. */
typedef struct {
    void (*fill)(const Ars *, u128 position, double *, size_t); /* writes exactly n */
    /* Optional, all or none: in one loop with a map, as below, from an even position. */
    void (*cells)(const Cells *, const Ars *, u128 position, double *, size_t, char *missed);
    void (*guide)(const Guide *, const Ars *, u128 position, int64_t *, size_t, char *missed);
    void (*line)(const Line *, const Ars *, u128 position, double *, size_t);
} Aes;

typedef struct {
    const char *name;
    void (*pcg_fill)(Pcg *, double *, size_t);
    void (*mrg_fill)(Mrg *, double *, size_t);
    int (*cells_map)(const Cells *, const double *, double *, size_t);
    int (*guide_map)(const Guide *, const double *, int64_t *, size_t);
    void (*line_map)(const Line *, const double *, double *, size_t);
    /* Optional: PCG and a map in one loop, for any multiple of FUSED_STEP draws from a Pcg that was
     * just sought. Each sets missed[i] if it left a draw of its chunk i for the exact quantile. */
    void (*pcg_cells)(const Cells *, Pcg *, double *, size_t, char *missed);
    void (*pcg_guide)(const Guide *, Pcg *, int64_t *, size_t, char *missed);
    const Aes *vaes; /* for a processor that has VAES too */
} Variant;

extern const Variant variant_plain, variant_avx2, variant_avx512;
extern const Aes aes_plain, aes_narrow;

typedef struct {
    const Variant *variants[3]; /* best first */
    int n_variants;
    const Aes *aes;
    int has_vaes;
    Gather *ars_gather;
} Processor;

extern Processor processor;
void processor_prepare(void);
static inline int is_wide(int variant) { return variant >= 0 && variant < processor.n_variants - 1; }

/* Draws from at most one of the three tables; with none, uniforms. */
typedef struct {
    const Variant *variant;
    int engine;
    const unsigned char *key;
    u128 position;
    double *out;
    const Cells *cells;
    const Guide *guide;
    const Line *line;
} Job;

/* Sets suspect[i] for a miss in chunk i or i + 1. */
void job_run(const Job *job, size_t total, char *suspect);

#endif
