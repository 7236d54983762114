#include "tools/program/faults.h"
#include "tools/program/session.h"

int main(int argc, char **argv)
{
    faults_install();
    settings asked;
    failure why = {0};
    settings_parse(&asked, argc, argv, &why);
    outcome status = run_command(&asked, &why, asked.command ? asked.command->run : NULL);
    settings_release(&asked);
    faults_finish();
    return (int)status;
}
