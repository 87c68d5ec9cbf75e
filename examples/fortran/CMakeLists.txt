# cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/shock_tube
cmake_minimum_required(VERSION 3.16)
project(shock_tube Fortran)

find_package(fermibose 0.1 REQUIRED)
find_package(OpenMP REQUIRED)
add_executable(shock_tube shock_tube.f90)
target_link_libraries(shock_tube PRIVATE fermibose::fortran OpenMP::OpenMP_Fortran)
