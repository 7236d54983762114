#include "tests/search/suite.h"

int main(void)
{
    test_examples();
    test_against_brute_force();
    test_rounding();
    test_sharing();
    test_stopping();
    return 0;
}
