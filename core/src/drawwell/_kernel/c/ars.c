/* ARS-7 (Salmon and others, 2011): seven rounds of AES on a counter, in software and by instruction. */
#include "kernel.h"

typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));

static uint8_t substitute[256];
static uint32_t mixed[4][256]; /* what a byte in each row adds to its column, once substituted */

static uint8_t doubled(uint8_t x) { return (uint8_t)(x << 1 ^ (x >> 7) * 0x1B); }

/* FIPS 197: a byte's inverse in its field, where 3 generates all, and then an affine map. */
void ars_prepare(void)
{
    uint8_t powers[256] = {1};
    for (int k = 1; k < 256; k++)
        powers[k] = powers[k - 1] ^ doubled(powers[k - 1]);
    substitute[0] = 0x63;
    for (int k = 0; k < 255; k++) {
        const unsigned x = powers[255 - k], spread = x ^ x << 1 ^ x << 2 ^ x << 3 ^ x << 4;
        substitute[powers[k]] = (uint8_t)(spread ^ spread >> 8 ^ 0x63);
    }
    for (int x = 0; x < 256; x++) {
        const uint32_t once = substitute[x], twice = doubled(substitute[x]);
        uint32_t column = twice | once << 8 | once << 16 | (once ^ twice) << 24;
        for (int row = 0; row < 4; row++, column = column << 8 | column >> 24)
            mixed[row][x] = column;
    }
}

static inline Block encrypted_plain(const Block *keys, Block block)
{
    uint32_t now[4], next[4];
    block ^= keys[0];
    memcpy(now, &block, 16);
    UNROLLED for (int round = 1; round <= ARS_ROUNDS; round++) {
        memcpy(next, keys + round, 16);
        UNROLLED for (int column = 0; column < 4; column++)
            UNROLLED for (int row = 0; row < 4; row++) {
                const uint8_t x = (uint8_t)(now[(column + row) % 4] >> 8 * row);
                next[column] ^= round < ARS_ROUNDS ? mixed[row][x] : (uint32_t)substitute[x] << 8 * row;
            }
        memcpy(now, next, 16);
    }
    memcpy(&block, now, 16);
    return block;
}

#define TARGET
#define NAME(x) x##_plain
#include "ars_blocks.h"

#define NAME(x) x##_narrow
#if defined(DW_X86)
#include <immintrin.h>

#define TARGET __attribute__((target("aes")))
TARGET static inline Block encrypted_narrow(const Block *keys, Block block)
{
    __m128i x = (__m128i)(block ^ keys[0]);
    UNROLLED for (int round = 1; round < ARS_ROUNDS; round++)
        x = _mm_aesenc_si128(x, (__m128i)keys[round]);
    return (Block)_mm_aesenclast_si128(x, (__m128i)keys[ARS_ROUNDS]);
}
#include "ars_blocks.h"

#elif defined(__aarch64__)
/* ARM adds a key before its round, not after. Compilers differ on how to allow the intrinsics. */
#define TARGET
#define ROUND ".arch_extension crypto\n\taese %0.16b, %1.16b"
static inline Block encrypted_narrow(const Block *keys, Block block)
{
    UNROLLED for (int round = 0; round < ARS_ROUNDS - 1; round++)
        __asm__(ROUND "\n\taesmc %0.16b, %0.16b" : "+w"(block) : "w"(keys[round]));
    __asm__(ROUND : "+w"(block) : "w"(keys[ARS_ROUNDS - 1]));
    return block ^ keys[ARS_ROUNDS];
}
#include "ars_blocks.h"
#endif
