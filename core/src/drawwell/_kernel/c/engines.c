/* PCG64DXSM (O'Neill) and MRG32k3a (L'Ecuyer, 1999) in plain C, with jumps to any position. */
#include "kernel.h"

static u128 little_endian(const unsigned char *bytes, int count)
{
    u128 value = 0;
    memcpy(&value, bytes, (size_t)count);
    return value;
}

/* The affine map that takes `steps` steps at once (Brown, 1994). */
static void pcg_jump(u128 increment, u128 steps, u128 *times, u128 *plus)
{
    u128 multiplier = PCG_MULTIPLIER;
    for (*times = 1, *plus = 0; steps; steps >>= 1) {
        if (steps & 1) {
            *times *= multiplier;
            *plus = *plus * multiplier + increment;
        }
        increment *= multiplier + 1;
        multiplier *= multiplier;
    }
}

void pcg_seek(Pcg *pcg, const unsigned char key[32], u128 position)
{
    u128 times, plus;
    pcg->increment = little_endian(key + 16, 16) | 1;
    pcg_jump(pcg->increment, position, &times, &plus);
    pcg->state = little_endian(key, 16) * times + plus;
    pcg->spread = 0;
}

void pcg_spread(Pcg *pcg, int lanes)
{
    u128 plus;
    pcg_jump(pcg->increment, (u128)lanes, &pcg->times, &plus);
    for (int lane = 0; lane < lanes; lane++) {
        u128 own = pcg->state & 1 ? plus : plus + 1 - pcg->times; /* steps state + 1, where it is even */
        pcg->low[lane] = (uint64_t)pcg->state | 1, pcg->high[lane] = (uint64_t)(pcg->state >> 64);
        pcg->plus_low[lane] = (uint64_t)own, pcg->plus_high[lane] = (uint64_t)(own >> 64);
        pcg->state = pcg->state * PCG_MULTIPLIER + pcg->increment;
    }
    pcg->spread = 1;
}

void pcg_fill_plain(Pcg *pcg, double *u, size_t n)
{
    u128 state = pcg->state, increment = pcg->increment;
    for (size_t i = 0; i < n; i++) {
        u[i] = uniform_of(pcg_output(state));
        state = state * PCG_MULTIPLIER + increment;
    }
    pcg->state = state;
}

#define MRG_POWERS 76 /* a position lies within one substream */

static const uint64_t moduli[2] = {MRG_M1, MRG_M2};
static uint64_t powers[2][MRG_POWERS][3][3] = {
    {{{0, 1, 0}, {0, 0, 1}, {MRG_M1 - 810728, 1403580, 0}}},
    {{{0, 1, 0}, {0, 0, 1}, {MRG_M2 - 1370589, 0, 527612}}},
};
uint64_t mrg_lag_row[2][3];

static uint64_t dot(const uint64_t row[3], uint64_t a, uint64_t b, uint64_t c, uint64_t modulus)
{
    return (row[0] * a % modulus + row[1] * b % modulus + row[2] * c % modulus) % modulus;
}

void engines_prepare(void)
{
    for (int part = 0; part < 2; part++) {
        for (int k = 1; k < MRG_POWERS; k++) {
            uint64_t(*a)[3] = powers[part][k - 1];
            for (int i = 0; i < 3; i++)
                for (int j = 0; j < 3; j++)
                    powers[part][k][i][j] = dot(a[i], a[0][j], a[1][j], a[2][j], moduli[part]);
        }
        memcpy(mrg_lag_row[part], powers[part][__builtin_ctz(MRG_LAG)][0], sizeof mrg_lag_row[0]);
    }
}

void mrg_advance(uint64_t (*state)[3], u128 steps)
{
    for (int k = 0; steps && k < MRG_POWERS; k++, steps >>= 1) {
        for (int part = 0; steps & 1 && part < 2; part++) {
            uint64_t *s = state[part], a = s[0], b = s[1], c = s[2];
            for (int i = 0; i < 3; i++)
                s[i] = part ? dot(powers[1][k][i], a, b, c, MRG_M2) : dot(powers[0][k][i], a, b, c, MRG_M1);
        }
    }
}

void mrg_seek(Mrg *mrg, const unsigned char key[24], u128 position)
{
    for (int i = 0; i < 6; i++)
        mrg->state[i / 3][i % 3] = (uint64_t)little_endian(key + 4 * i, 4);
    mrg_advance(mrg->state, position);
    mrg->spread = 0;
}

static inline void mrg_step(uint64_t *x, uint64_t *y)
{
    uint64_t next_x = (1403580 * x[1] + 810728 * (MRG_M1 - x[0])) % MRG_M1;
    uint64_t next_y = (527612 * y[2] + 1370589 * (MRG_M2 - y[0])) % MRG_M2;
    x[0] = x[1], x[1] = x[2], x[2] = next_x;
    y[0] = y[1], y[1] = y[2], y[2] = next_y;
}

void mrg_spread(Mrg *mrg)
{
    for (int i = 0; i < MRG_AHEAD; i++) {
        mrg_step(mrg->state[0], mrg->state[1]);
        mrg->window[0][i] = mrg->state[0][2];
        mrg->window[1][i] = mrg->state[1][2];
    }
    mrg->spread = 1;
}

void mrg_fill_plain(Mrg *mrg, double *u, size_t n)
{
    uint64_t s[2][3];
    memcpy(s, mrg->state, sizeof s);
    for (size_t i = 0; i < n; i++) {
        mrg_step(s[0], s[1]);
        u[i] = mrg_output(s[0][2], s[1][2]);
    }
    memcpy(mrg->state, s, sizeof s);
}
