! A shock tube of hot carbon, by Rusanov's scheme. OpenMP threads take the pressure from the density and the energy.
program shock_tube
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use fermibose
    implicit none

    integer, parameter :: cells = 400, row = 16
    real(dp), parameter :: width = 1e6_dp / cells, duration = 5e-4_dp, courant = 0.8_dp
    character(*), parameter :: carbon = "abar=12 zbar=6"
    ! The columns of `conserved`, and those of `thermo`.
    integer, parameter :: mass = 1, momentum = 2, total_energy = 3
    integer, parameter :: pressure = 1, sound_speed = 2

    type(fermibose_evaluator) :: eos
    real(dp) :: conserved(cells, 3), thermo(cells, 3), velocity(cells), energy(cells), time, step
    integer :: cell

    call eos%create("eos", "density,temperature", "energy", carbon)
    call fill(1, cells / 2, density=1e7_dp, kelvin=3e9_dp)
    call fill(cells / 2 + 1, cells, density=1e6_dp, kelvin=5e8_dp)

    call eos%create("eos", "density,energy", "pressure,sound_speed,temperature", carbon // " floor=1e5")
    call update_thermo()
    time = 0
    do while (time < duration)
        step = min(courant * width / maxval(abs(velocity) + thermo(:, sound_speed)), duration - time)
        call advance()
        call update_thermo()
        time = time + step
    end do
    call eos%free()

    print "(a)", "x density velocity energy pressure sound_speed temperature"
    do cell = 1, cells
        print "(7es25.16e3)", (cell - 0.5_dp) * width, conserved(cell, mass), velocity(cell), energy(cell), thermo(cell, :)
    end do

contains

    subroutine fill(first, last, density, kelvin)
        integer, intent(in) :: first, last
        real(dp), intent(in) :: density, kelvin
        real(dp) :: results(1)
        integer(fermibose_status) :: status

        call eos%cell(results, status, [density, kelvin])
        if (status /= fermibose_good) error stop "the initial state is outside the domain"
        conserved(first:last, mass) = density
        conserved(first:last, momentum) = 0
        conserved(first:last, total_energy) = density * results(1)
    end subroutine

    subroutine update_thermo()
        integer(fermibose_status) :: status(cells)
        integer :: first, last

        velocity = conserved(:, momentum) / conserved(:, mass)
        energy = conserved(:, total_energy) / conserved(:, mass) - velocity**2 / 2
        !$omp parallel do private(last)
        do first = 1, cells, row
            last = min(first + row - 1, cells)
            call eos%evaluate(thermo(first:last, :), status(first:last), conserved(first:last, mass), energy(first:last))
        end do
        if (any(status /= fermibose_good .and. status /= fermibose_floored)) error stop "a cell has no state"
    end subroutine

    ! No wave reaches the two cells at the ends, which stay as they are.
    subroutine advance()
        real(dp) :: flux(cells, 3), face(cells - 1), speed(cells)
        integer :: column

        speed = abs(velocity) + thermo(:, sound_speed)
        flux(:, mass) = conserved(:, momentum)
        flux(:, momentum) = conserved(:, momentum) * velocity + thermo(:, pressure)
        flux(:, total_energy) = (conserved(:, total_energy) + thermo(:, pressure)) * velocity
        do column = 1, 3
            associate (amount => conserved(:, column), flow => flux(:, column))
                face = flow(2:) + flow(:cells - 1) - max(speed(2:), speed(:cells - 1)) * (amount(2:) - amount(:cells - 1))
                amount(2:cells - 1) = amount(2:cells - 1) - step / (2 * width) * (face(2:) - face(:cells - 2))
            end associate
        end do
    end subroutine
end program
