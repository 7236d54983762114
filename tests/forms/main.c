#include "tests/forms/suite.h"

dioph_claim claim_of(const dioph_result *result)
{
    dioph_claim claim;
    dioph_claim_init(&claim, sizeof claim, result);
    return claim;
}

void check_fault(const char *file, int line, const dioph_verdict *verdict, dioph_fault expected)
{
    if (verdict->fault != expected ||
        (verdict->message[0] == '\0') != (expected == DIOPH_FAULT_NONE))
        check_failed(file, line, dioph_fault_name(verdict->fault), verdict->message);
}

int main(void)
{
    test_hermite();
    test_smith();
    test_systems();
    test_rejections();
    flint_cleanup();
    return 0;
}
