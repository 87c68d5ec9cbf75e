// The one place in a program for CPUs where the equation of state is compiled.
#include <fermibose_evaluation.H>

#ifndef AMREX_USE_GPU
namespace fermibose_eos {
FERMIBOSE_EOS_EVALUATIONS(template)
}
#endif
