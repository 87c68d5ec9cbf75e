! fermibose for Fortran codes that call one cell at a time. It is Fortran 2008, over the functions of fermibose_cell.cpp.
!
! Each function returns the cell's status, which is 0 if it is good. `guess` is a temperature, such as the cell's last
! one; 0 is none. The manual is docs/header.md.
module fermibose_cells
    use, intrinsic :: iso_c_binding, only: c_double, c_int
    implicit none
    private :: c_double, c_int

    ! A switch is on if it is not 0. The floor and the ceiling are temperatures in K, and 0 is none.
    type, bind(c) :: fermibose_cell_settings
        integer(c_int) :: coulomb = 0, no_radiation = 0, no_ions = 0
        real(c_double) :: floor = 0, ceiling = 0
    end type

    ! In cgs. The fields of a bad cell are NaN.
    type, bind(c) :: fermibose_cell
        real(c_double) :: density, temperature, pressure, energy, entropy
        real(c_double) :: cv, gamma1, sound_speed, eta
        real(c_double) :: dp_drho, dp_dt, de_drho
        real(c_double) :: solid_fraction
    end type

    interface
        function fermibose_cell_from_temperature(density, temperature, abar, zbar, settings, cell) &
            result(status) bind(c)
            import :: c_double, c_int, fermibose_cell, fermibose_cell_settings
            real(c_double), value :: density, temperature, abar, zbar
            type(fermibose_cell_settings), intent(in) :: settings
            type(fermibose_cell), intent(out) :: cell
            integer(c_int) :: status
        end function

        function fermibose_cell_from_energy(density, energy, abar, zbar, guess, settings, cell) &
            result(status) bind(c)
            import :: c_double, c_int, fermibose_cell, fermibose_cell_settings
            real(c_double), value :: density, energy, abar, zbar, guess
            type(fermibose_cell_settings), intent(in) :: settings
            type(fermibose_cell), intent(out) :: cell
            integer(c_int) :: status
        end function

        function fermibose_cell_from_enthalpy(density, enthalpy, abar, zbar, guess, settings, cell) &
            result(status) bind(c)
            import :: c_double, c_int, fermibose_cell, fermibose_cell_settings
            real(c_double), value :: density, enthalpy, abar, zbar, guess
            type(fermibose_cell_settings), intent(in) :: settings
            type(fermibose_cell), intent(out) :: cell
            integer(c_int) :: status
        end function

        function fermibose_cell_from_pressure(density, pressure, abar, zbar, guess, settings, cell) &
            result(status) bind(c)
            import :: c_double, c_int, fermibose_cell, fermibose_cell_settings
            real(c_double), value :: density, pressure, abar, zbar, guess
            type(fermibose_cell_settings), intent(in) :: settings
            type(fermibose_cell), intent(out) :: cell
            integer(c_int) :: status
        end function

        function fermibose_cell_from_entropy(density, entropy, abar, zbar, guess, settings, cell) &
            result(status) bind(c)
            import :: c_double, c_int, fermibose_cell, fermibose_cell_settings
            real(c_double), value :: density, entropy, abar, zbar, guess
            type(fermibose_cell_settings), intent(in) :: settings
            type(fermibose_cell), intent(out) :: cell
            integer(c_int) :: status
        end function

        function fermibose_cell_from_pressure_temperature(pressure, temperature, abar, zbar, settings, cell) &
            result(status) bind(c)
            import :: c_double, c_int, fermibose_cell, fermibose_cell_settings
            real(c_double), value :: pressure, temperature, abar, zbar
            type(fermibose_cell_settings), intent(in) :: settings
            type(fermibose_cell), intent(out) :: cell
            integer(c_int) :: status
        end function

        function fermibose_cell_from_pressure_entropy(pressure, entropy, abar, zbar, settings, cell) &
            result(status) bind(c)
            import :: c_double, c_int, fermibose_cell, fermibose_cell_settings
            real(c_double), value :: pressure, entropy, abar, zbar
            type(fermibose_cell_settings), intent(in) :: settings
            type(fermibose_cell), intent(out) :: cell
            integer(c_int) :: status
        end function
    end interface
end module
