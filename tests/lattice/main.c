#include "tests/lattice/suite.h"

dioph_isa isa_for(size_t round)
{
    const dioph_isa isa = (dioph_isa)(DIOPH_ISA_PORTABLE + round % 3);
    return dioph_isa_supported(isa) ? isa : DIOPH_ISA_PORTABLE;
}

int main(void)
{
    test_products();
    test_reducedness();
    test_lll();
    test_systems();
    flint_cleanup();
    return 0;
}
