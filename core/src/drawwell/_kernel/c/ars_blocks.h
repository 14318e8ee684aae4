/* ARS a block at a time. The includer defines TARGET, NAME(x) and NAME(encrypted). */

TARGET static inline Pair NAME(uniforms)(const Ars *ars, Block counter)
{
    return (Pair)(NAME(encrypted)(ars->keys, counter) >> 12 | ONE_BITS) - BELOW_ONE;
}

TARGET static inline double NAME(one)(const Ars *ars, u128 position)
{
    const Pair pair = NAME(uniforms)(ars, ars_counter(position));
    double both[2];
    memcpy(both, &pair, sizeof both);
    return both[position & 1];
}

TARGET static void NAME(fill)(const Ars *shared, u128 position, double *u, size_t n)
{
    const Ars ars = *shared;
    if (n && position & 1)
        *u++ = NAME(one)(&ars, position++), n--;
    Block counter = ars_counter(position);
    for (size_t i = 0; i + 1 < n; i += 2, counter += (Block){1, 0})
        *(Pair *)(u + i) = NAME(uniforms)(&ars, counter);
    if (n & 1)
        u[n - 1] = NAME(one)(&ars, position + n - 1);
}

TARGET void NAME(ars_gather)(const unsigned char *key, const uint64_t *positions, double *u, size_t n)
{
    const Ars ars = ars_keyed(key);
    for (size_t i = 0; i < n; i++)
        u[i] = NAME(one)(&ars, positions[i]);
}

const Aes NAME(aes) = {NAME(fill), NULL, NULL, NULL};

#undef TARGET
#undef NAME
