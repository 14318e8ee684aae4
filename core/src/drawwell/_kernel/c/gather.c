/* Uniforms at scattered positions.
 *
 * A position is cut into digits, and a table holds the jump for each value of each digit. No jump
 * depends on the stream. Digits that a whole chunk of positions shares are jumped only once.
 */
#include "kernel.h"

/* Lists the digits in which these positions differ, and returns the bits of all the others. */
static uint64_t shared_digits(const uint64_t *positions, size_t n, int bits, int *varying, int *count)
{
    uint64_t differ = 0, shared = positions[0];
    for (size_t i = 1; i < n; i++)
        differ |= positions[i] ^ shared;
    for (int shift = *count = 0; shift < 64; shift += bits) {
        const uint64_t mask = ((UINT64_C(1) << bits) - 1) << shift;
        if (differ & mask)
            varying[(*count)++] = shift / bits, shared &= ~mask;
    }
    return shared;
}

/* With the multiplier a = 1 + 4m, m odd, PCG's state has moved by J(k) d after k steps, where
 * J(k) = (a^k - 1) / 4, and d is the first move divided by m. So a jump is one multiplication. */
#define PCG_BITS 11
#define PCG_DIGITS 6
#define PCG_DIGIT(position, digit) ((position) >> PCG_BITS * (digit) & ((1 << PCG_BITS) - 1))

static u128 pcg_jumps[PCG_DIGITS][1 << PCG_BITS], pcg_inverse;

static inline u128 moved_on(u128 moved, u128 jump, u128 d) { return moved + jump * (4 * moved + d); }

void pcg_gather_prepare(void)
{
    u128 unit = PCG_MULTIPLIER / 4, jump = 0;
    pcg_inverse = unit; /* right in three bits, and each of Newton's steps doubles them */
    for (int step = 0; step < 6; step++)
        pcg_inverse *= 2 - unit * pcg_inverse;
    for (int digit = 0; digit < PCG_DIGITS; digit++, unit = jump, jump = 0)
        for (int value = 0; value < 1 << PCG_BITS; value++)
            pcg_jumps[digit][value] = jump, jump = moved_on(jump, unit, 1);
}

/* From `base`, by the listed digits. Inlined, so that the usual cases get loops of their own. */
static inline __attribute__((always_inline)) void
pcg_jump_all(u128 base, u128 d, const int *digits, int count, const uint64_t *positions, double *u, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        u128 jump = pcg_jumps[digits[0]][PCG_DIGIT(positions[i], digits[0])];
        UNROLLED for (int k = 1; k < count; k++)
            jump = moved_on(jump, pcg_jumps[digits[k]][PCG_DIGIT(positions[i], digits[k])], 1);
        u[i] = uniform_of(pcg_output(base + jump * d));
    }
}

void pcg_gather(const unsigned char *key, const uint64_t *positions, double *u, size_t n)
{
    Pcg pcg;
    pcg_seek(&pcg, key, 0);
    const u128 start = pcg.state, d = (start * (PCG_MULTIPLIER - 1) + pcg.increment) * pcg_inverse;
    int varying[PCG_DIGITS], count;
    const uint64_t shared = shared_digits(positions, n, PCG_BITS, varying, &count);
    u128 moved = 0;
    for (int digit = 0; digit < PCG_DIGITS; digit++)
        moved = moved_on(moved, pcg_jumps[digit][PCG_DIGIT(shared, digit)], d);
    const u128 base = start + moved, unit = 4 * moved + d;
    if (count == 2 && varying[1] == 1)
        pcg_jump_all(base, unit, (const int[]){0, 1}, 2, positions, u, n);
    else if (count == 3 && varying[2] == 2)
        pcg_jump_all(base, unit, (const int[]){0, 1, 2}, 3, positions, u, n);
    else if (count == 4 && varying[3] == 3)
        pcg_jump_all(base, unit, (const int[]){0, 1, 2, 3}, 4, positions, u, n);
    else if (count)
        pcg_jump_all(base, unit, varying, count, positions, u, n);
    else
        for (size_t i = 0; i < n; i++)
            u[i] = uniform_of(pcg_output(base));
}

#define MRG_BITS 8
#define MRG_DIGITS 8

static uint32_t mrg_jumps[MRG_DIGITS][1 << MRG_BITS][2][3][3];

/* Congruent to x, and below 2^47: both moduli are within 2^15 of 2^32. */
static inline uint64_t folded(uint64_t x, uint64_t modulus)
{
    return (x >> 32) * ((UINT64_C(1) << 32) - modulus) + (uint32_t)x;
}

static inline void times(uint32_t matrix[3][3], uint64_t s[3], uint64_t m)
{
    const uint64_t a = s[0], b = s[1], c = s[2];
    for (int i = 0; i < 3; i++)
        s[i] = (folded(matrix[i][0] * a, m) + folded(matrix[i][1] * b, m) + folded(matrix[i][2] * c, m)) % m;
}

static inline void mrg_jump(uint64_t s[2][3], uint64_t position, int digit)
{
    uint32_t(*jump)[3][3] = mrg_jumps[digit][position >> MRG_BITS * digit & ((1 << MRG_BITS) - 1)];
    times(jump[0], s[0], MRG_M1), times(jump[1], s[1], MRG_M2);
}

/* Column j of a jump is where it takes the state that has a 1 in place j. */
void mrg_gather_prepare(void)
{
    for (int digit = 0; digit < MRG_DIGITS; digit++) {
        for (int j = 0; j < 3; j++) {
            uint64_t s[2][3] = {{0}};
            s[0][j] = s[1][j] = 1;
            for (int value = 0; value < 1 << MRG_BITS; value++) {
                for (int k = 0; k < 6; k++)
                    mrg_jumps[digit][value][k / 3][k % 3][j] = (uint32_t)s[k / 3][k % 3];
                mrg_advance(s, (u128)1 << MRG_BITS * digit);
            }
        }
    }
}

void mrg_gather(const unsigned char *key, const uint64_t *positions, double *u, size_t n)
{
    Mrg mrg;
    mrg_seek(&mrg, key, 1); /* a uniform is made of the state after its step */
    int varying[MRG_DIGITS], count;
    const uint64_t shared = shared_digits(positions, n, MRG_BITS, varying, &count);
    for (int digit = 0; digit < MRG_DIGITS; digit++)
        mrg_jump(mrg.state, shared, digit);
    for (size_t i = 0; i < n; i++) {
        uint64_t s[2][3];
        memcpy(s, mrg.state, sizeof s);
        for (int k = 0; k < count; k++)
            mrg_jump(s, positions[i], varying[k]);
        u[i] = mrg_output(s[0][2], s[1][2]);
    }
}
