! The same as cell_modes.c, from Fortran.
program cell_modes
    use, intrinsic :: iso_c_binding, only: c_double
    use fermibose_cells
    implicit none
    real(c_double), parameter :: density = 1d6, temperature = 1d9, abar = 12, zbar = 6, none = 0
    type(fermibose_cell_settings) :: settings, electrons_alone, defaults
    type(fermibose_cell) :: first, cell
    integer :: status

    settings%coulomb = 1
    electrons_alone = fermibose_cell_settings(no_radiation=1, no_ions=1, floor=2d9, ceiling=3d9)
    status = fermibose_cell_from_temperature(density, temperature, abar, zbar, settings, first)
    call show(first)
    status = fermibose_cell_from_energy(density, first%energy, abar, zbar, temperature, settings, cell)
    call show(cell)
    status = fermibose_cell_from_enthalpy(density, first%energy + first%pressure/density, abar, zbar, none, settings, cell)
    call show(cell)
    status = fermibose_cell_from_pressure(density, first%pressure, abar, zbar, none, settings, cell)
    call show(cell)
    status = fermibose_cell_from_entropy(density, first%entropy, abar, zbar, none, settings, cell)
    call show(cell)
    status = fermibose_cell_from_pressure_temperature(first%pressure, temperature, abar, zbar, settings, cell)
    call show(cell)
    status = fermibose_cell_from_pressure_entropy(first%pressure, first%entropy, abar, zbar, settings, cell)
    call show(cell)
    status = fermibose_cell_from_temperature(density, temperature, abar, zbar, electrons_alone, cell)
    call show(cell)
    status = fermibose_cell_from_temperature(-density, temperature, abar, zbar, defaults, cell)
    call show(cell)

contains

    subroutine show(found)
        type(fermibose_cell), intent(in) :: found
        print '(i0, 12es25.16)', status, found%density, found%temperature, found%pressure, found%energy, found%entropy, &
            found%cv, found%gamma1, found%sound_speed, found%eta, found%dp_drho, found%dp_dt, found%de_drho
    end subroutine
end program
