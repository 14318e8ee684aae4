/* Types for one instruction set. The includer defines TARGET, LANES and what it needs of these:
 *
 *   PCG_LANES  how many copies of PCG's state run side by side
 *   MUL32      multiplies the low halves of 64-bit words
 *   JOIN32     puts the second's low halves above the first's
 *   HIGH32     the high halves of two vectors of words, as one vector
 *   MIN32      the lesser of unsigned halves
 *   FOLD       the lesser of u and 1 - u, negated where it is 1 - u
 *   NAN_BITS   a bit for each lane that is NaN
 *   MISS_BITS  a bit for each lane that is MISS
 */
typedef uint64_t Words __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef uint32_t Halves __attribute__((vector_size(8 * LANES), aligned(4), may_alias));
typedef int64_t Signed __attribute__((vector_size(8 * LANES)));
typedef double Doubles __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

#define INLINE TARGET static inline __attribute__((always_inline))

/* The output is seldom in a cache. */
INLINE void ask_early(const void *out)
{
    __builtin_prefetch((const void *)((uintptr_t)out + 2048), 1);
}
