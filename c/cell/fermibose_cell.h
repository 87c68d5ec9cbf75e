/* fermibose for C codes that call one cell at a time: plain functions over fermibose.hpp, with no library to install.
 *
 * Copy this file, fermibose_cell.cpp and fermibose.hpp into your code. Compile the .cpp with any C++17 compiler; it needs
 * no C++ library when you link. fermibose_cell.f90 has the same calls for Fortran. The manual is docs/header.md.
 * With -DFERMIBOSE_DENSE_IONS, the ions are a Coulomb liquid that freezes; `coulomb` is then not read, and `no_ions` must be 0.
 *
 * Each function returns the cell's status, which is 0 if it is good. They keep nothing, so any thread may call them. */
#ifndef FERMIBOSE_CELL_H
#define FERMIBOSE_CELL_H

#ifdef __cplusplus
extern "C" {
#endif

/* All zeros are the defaults, and so is a null pointer: radiation and ions, and no Coulomb correction. */
typedef struct {
    int coulomb, no_radiation, no_ions;
    double floor, ceiling; /* of the temperature, in K; 0 is none */
} fermibose_cell_settings;

/* In cgs. The fields of a bad cell are NaN. */
typedef struct {
    double density, temperature, pressure, energy, entropy;
    double cv, gamma1, sound_speed, eta;
    double dp_drho, dp_dt, de_drho;
    double solid_fraction;
} fermibose_cell;

int fermibose_cell_from_temperature(double density, double temperature, double abar, double zbar,
                                    const fermibose_cell_settings *settings, fermibose_cell *cell);

/* `guess` is a temperature, such as the cell's last one. 0 is none. */
int fermibose_cell_from_energy(double density, double energy, double abar, double zbar, double guess,
                               const fermibose_cell_settings *settings, fermibose_cell *cell);
int fermibose_cell_from_enthalpy(double density, double enthalpy, double abar, double zbar, double guess,
                                 const fermibose_cell_settings *settings, fermibose_cell *cell);
int fermibose_cell_from_pressure(double density, double pressure, double abar, double zbar, double guess,
                                 const fermibose_cell_settings *settings, fermibose_cell *cell);
int fermibose_cell_from_entropy(double density, double entropy, double abar, double zbar, double guess,
                                const fermibose_cell_settings *settings, fermibose_cell *cell);

int fermibose_cell_from_pressure_temperature(double pressure, double temperature, double abar, double zbar,
                                             const fermibose_cell_settings *settings, fermibose_cell *cell);
int fermibose_cell_from_pressure_entropy(double pressure, double entropy, double abar, double zbar,
                                         const fermibose_cell_settings *settings, fermibose_cell *cell);

#ifdef __cplusplus
}
#endif

#endif
