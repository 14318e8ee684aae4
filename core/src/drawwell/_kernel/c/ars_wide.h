/* ARS with VAES, for any vector width, alone and in one loop with a table.
 *
 * The instructions that make uniforms leave the other units idle, so the loop looks up one batch
 * of draws while it makes the next. The includer defines the target WIDE, and AES(step, a, key).
 */
#define WIDE_INLINE WIDE static inline __attribute__((always_inline))
#define STEP_VECTORS (FUSED_STEP / LANES)

typedef struct {
    Words keys[ARS_ROUNDS + 1], counter, stride;
} Wide;

/* From an even position. `flip` inverts every bit, which makes 1 - u of u. */
WIDE_INLINE Wide widened(const Ars *ars, u128 position, int flip)
{
    Wide wide;
    for (int lane = 0; lane < LANES; lane++) {
        for (int round = 0; round <= ARS_ROUNDS; round++)
            wide.keys[round][lane] = ars->keys[round][lane % 2];
        wide.counter[lane] = ars_counter(position + (u128)lane)[lane % 2];
        wide.stride[lane] = lane % 2 ? 0 : LANES / 2;
    }
    wide.keys[ARS_ROUNDS] ^= -(uint64_t)flip;
    return wide;
}

WIDE_INLINE void next_words(Wide *wide, Words words[STEP_VECTORS])
{
    UNROLLED for (int k = 0; k < STEP_VECTORS; k++, wide->counter += wide->stride)
        words[k] = wide->counter ^ wide->keys[0];
    UNROLLED for (int round = 1; round < ARS_ROUNDS; round++)
        UNROLLED for (int k = 0; k < STEP_VECTORS; k++)
            words[k] = AES(aesenc, words[k], wide->keys[round]);
    UNROLLED for (int k = 0; k < STEP_VECTORS; k++)
        words[k] = AES(aesenclast, words[k], wide->keys[ARS_ROUNDS]);
}

/* No uniform of ARS is so near 1 that a line would have to be clamped. */
WIDE static void ars_line(const Line *line, const Ars *ars, u128 position, double *out, size_t n)
{
    const double start = line->start, slope = line->slope;
    Wide wide = widened(ars, position, line->flip);
    for (size_t i = 0; i < n; i += FUSED_STEP) {
        Words words[STEP_VECTORS];
        next_words(&wide, words);
        ask_early(out + i), ask_early(out + i + 8);
        UNROLLED for (int k = 0; k < STEP_VECTORS; k++)
            ((Doubles *)(out + i))[k] = ((Doubles)(words[k] >> 12 | ONE_BITS) - BELOW_ONE) * slope + start;
    }
}

WIDE static void ars_fill(const Ars *ars, u128 position, double *u, size_t n)
{
    const size_t head = n && position & 1, end = n - (n - head) % FUSED_STEP;
    aes_narrow.fill(ars, position, u, head);
    ars_line(&(Line){.slope = 1}, ars, position + head, u + head, end - head);
    aes_narrow.fill(ars, position + end, u + end, n - end);
}

/* As in fused_guide.h, scalar code looks the buckets up. */
WIDE static void ars_guide(const Guide *table, const Ars *ars, u128 position, int64_t *out, size_t total, char *missed)
{
    const int64_t *direct = table->direct;
    const int shift = __builtin_clzll(table->n_guide) + 1;
    _Alignas(64) uint64_t chunks[2][CHUNK], *now = chunks[0], *next = chunks[1];
    Wide wide = widened(ars, position, table->flip);
    for (size_t i = 0; i < CHUNK; i += FUSED_STEP)
        next_words(&wide, (Words *)(now + i));
    for (size_t n; (n = total < CHUNK ? total : CHUNK); total -= n, out += n, missed++) {
        for (size_t i = 0; i < n; i += FUSED_STEP) {
            Words words[STEP_VECTORS];
            next_words(&wide, words);
            ask_early(out + i), ask_early(out + i + 8);
            UNROLLED for (int k = 0; k < STEP_VECTORS; k++) {
                ((Words *)(next + i))[k] = words[k];
                UNROLLED for (size_t j = LANES * (size_t)k; j < LANES * (size_t)(k + 1); j++)
                    ((volatile int64_t *)out + i)[j] = direct[(now + i)[j] >> shift];
            }
        }
        *missed = (char)fix_words(table, now, out, n);
        uint64_t *spent = now;
        now = next, next = spent;
    }
}
