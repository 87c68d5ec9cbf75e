! For a compiler with no assumed rank, which the module needs: Fortran 2003 can call the C functions itself.
!
!     gfortran without_the_module.f90 $(pkg-config --libs fermibose)
module stellar_rows
    use, intrinsic :: iso_c_binding
    implicit none

    interface
        type(c_ptr) function fermibose_new(problem, inputs, fields, options) bind(c)
            import
            character(kind=c_char), intent(in) :: problem(*), inputs(*), fields(*), options(*)
        end function

        integer(c_int) function fermibose_evaluate(evaluator, cells, inputs, outputs, status) bind(c)
            import
            type(c_ptr), value :: evaluator
            integer(c_size_t), value :: cells
            type(c_ptr), intent(in) :: inputs(*), outputs(*)
            integer(c_int8_t), intent(out) :: status(*)
        end function

        subroutine fermibose_free(evaluator) bind(c)
            import
            type(c_ptr), value :: evaluator
        end subroutine
    end interface

contains

    ! The arrays have explicit shapes, so the compiler packs any section that is passed.
    subroutine pressure_of(eos, cells, density, temperature, pressure, status)
        type(c_ptr), intent(in) :: eos
        integer, intent(in) :: cells
        real(c_double), intent(in), target :: density(cells), temperature(cells)
        real(c_double), intent(out), target :: pressure(cells)
        integer(c_int8_t), intent(out) :: status(cells)
        type(c_ptr) :: inputs(2), outputs(1)

        inputs = [c_loc(density), c_loc(temperature)]
        outputs = [c_loc(pressure)]
        if (fermibose_evaluate(eos, int(cells, c_size_t), inputs, outputs, status) /= 0) stop 1
    end subroutine
end module

program without_the_module
    use stellar_rows
    implicit none

    character, parameter :: nul = c_null_char
    type(c_ptr) :: eos
    real(c_double) :: state(3, 2)
    integer(c_int8_t) :: status(2)
    integer :: cell

    eos = fermibose_new("eos" // nul, "density,temperature" // nul, "pressure" // nul, "abar=12 zbar=6" // nul)
    if (.not. c_associated(eos)) stop 1
    state(1, :) = [1d7, 1d9]
    state(2, :) = 1d9
    call pressure_of(eos, 2, state(1, :), state(2, :), state(3, :), status)
    print "(es12.4, i3)", (state(3, cell), status(cell), cell = 1, 2)
    call fermibose_free(eos)
end program
