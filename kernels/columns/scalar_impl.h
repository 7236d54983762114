/* The scalar column operations of one width. The includer defines WIDTH (i64 or i128) and UNSIGNED.
 */
#define ENTRY DIOPH_JOIN(dioph, WIDTH)

size_t DIOPH_JOIN(dioph_submul, WIDTH)(ENTRY *y, const ENTRY *x, size_t n, ENTRY q)
{
    for (size_t i = 0; i < n; i++)
        if (!DIOPH_JOIN(dioph_checked_submul, WIDTH)(&y[i], q, x[i]))
            return i;
    return n;
}

UNSIGNED DIOPH_JOIN(dioph_magnitude, WIDTH)(const ENTRY *x, size_t n)
{
    UNSIGNED magnitude = 0;
    for (size_t i = 0; i < n; i++)
        magnitude |= DIOPH_JOIN(dioph_abs, WIDTH)(x[i]);
    return magnitude;
}

#undef ENTRY
#undef UNSIGNED
#undef WIDTH
