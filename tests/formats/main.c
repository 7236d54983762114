#include "tests/formats/render.h"

int main(void)
{
    test_layouts();
    test_ordinary_files();
    test_refusals();
    test_streams();
    return 0;
}
