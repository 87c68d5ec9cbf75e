# cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/adiabat
cmake_minimum_required(VERSION 3.16)
project(adiabat CXX)

find_package(fermibose 0.1 REQUIRED)
add_executable(adiabat adiabat.cpp)
target_compile_features(adiabat PRIVATE cxx_std_11)
target_link_libraries(adiabat PRIVATE fermibose::fermibose)
