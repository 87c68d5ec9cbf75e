! The Fortran module with arrays of each rank and kind, sections, and wrong calls. It prints one line for each check.
program arrays
    use, intrinsic :: iso_fortran_env, only: sp => real32, dp => real64
    use fermibose
    implicit none

    type(fermibose_evaluator) :: eos, unborn
    real(dp) :: density(4, 3, 2), kelvin(4, 3, 2), abar(4, 3, 2), results(4, 3, 2, 2), want(4, 3, 2, 2), pair(2)
    real(dp) :: transposed(2, 4, 3, 2), single_field(4, 3, 2)
    real(sp) :: singles(4, 3, 2, 2), single_pair(2)
    integer(fermibose_status) :: status(4, 3, 2), one_status
    character(200) :: message
    character(40) :: padded = "density, temperature, abar, zbar"
    integer :: i, j, k, stat

    density = reshape([(2.0_dp**i, i = 1, 24)], shape(density))
    kelvin = reshape([(1e10_dp / i**2, i = 1, 24)], shape(kelvin))
    abar = 12
    call eos%create("eos  ", padded, "pressure,cv")
    do k = 1, 2
        do j = 1, 3
            do i = 1, 4
                call eos%cell(want(i, j, k, :), status(i, j, k), [density(i, j, k), kelvin(i, j, k), 12.0_dp, 6.0_dp])
            end do
        end do
    end do
    call eos%cell(pair, one_status, [1e7_dp, 1e9_dp, 12.0_dp, 6.0_dp])
    call check("one cell", all(status == fermibose_good) .and. abs(pair(1) / 1.010e24_dp - 1) < 1e-3)

    call eos%evaluate(results, status, density, kelvin, abar, abar / 2, stat=stat)
    call check("rank 3", stat == 0 .and. all(results == want))
    call eos%evaluate(pair, one_status, density(2, 3, 1), kelvin(2, 3, 1), 12.0_dp, 6.0_dp)
    call check("rank 0", all(pair == want(2, 3, 1, :)))

    results = 0
    status = 99
    call eos%evaluate(results(::2, 2, :, :), status(::2, 2, :), density(::2, 2, :), kelvin(::2, 2, :), abar(2:3, 1, :), &
                      abar(::2, 2, :) / 2)
    call check("sections", all(results(::2, 2, :, :) == want(::2, 2, :, :)) .and. count(results /= 0) == 8 &
               .and. all(status(::2, 2, :) == 0) .and. count(status == 0) == 4)
    call through_assumed_shape(results(1, :, 2, :), status(1, :, 2), density(1, :, 2), kelvin(1, :, 2), abar(1, :, 2))
    call check("assumed shape", all(results(1, :, 2, :) == want(1, :, 2, :)))
    call check_associate_names()
    call check_components()
    call check_guess()
    call eos%evaluate(results(1:0, 1, 1, :), status(1:0, 1, 1), pair(1:0), pair(1:0), pair(1:0), pair(1:0), stat=stat)
    call check("no cells", stat == 0)

    call eos%evaluate(singles, status, real(density, sp), real(kelvin, sp), real(abar, sp), real(abar / 2, sp))
    call eos%cell(single_pair, one_status, [2.0_sp, 1e10_sp, 12.0_sp, 6.0_sp])
    call check("floats", all(abs(singles / want - 1) < 3e-5) .and. all(single_pair == singles(1, 1, 1, :)))
    call eos%cell(pair, one_status, [-1.0_dp, 1e9_dp, 12.0_dp, 6.0_dp])
    call check("a bad cell", one_status == fermibose_invalid_input)

    call eos%evaluate(transposed, status, density, kelvin, abar, abar, stat, message)
    call refused("a last axis")
    call eos%evaluate(results, status, density, kelvin(:, :, 1), abar, abar, stat, message)
    call refused("shape of status")
    call eos%evaluate(results, status, density, kelvin, stat=stat, errmsg=message)
    call refused("one array for each")
    call eos%cell(pair, one_status, pair * 2, stat, message)
    call refused("one value for each")
    call unborn%evaluate(results, status, density, stat=stat, errmsg=message)
    call refused("not been created")
    call unborn%create("eos", "density,temperature", "presure", "abar=12 zbar=6", stat, message)
    call refused("no field 'presure'")

    call eos%create("eos", "density,pressure,abar,zbar,temperature_guess", "temperature")
    call eos%evaluate(single_field, status, density, want(:, :, :, 1), abar, abar / 2, kelvin * 1.01_dp, stat)
    call check("a guess", stat == 0 .and. all(abs(single_field / kelvin - 1) < 1e-8))
    call eos%cell(pair(:1), one_status, [fermibose_density_max * 1.01_dp, 1e30_dp, 12.0_dp, 6.0_dp, 0.0_dp])
    call check("the domain", one_status == fermibose_out_of_domain)

    call eos%create("eos", "temperature,density", "cv", "abar=12 zbar=6")
    call eos%evaluate(single_field, status, kelvin, density)
    call check("one field", all(single_field == want(:, :, :, 2)))
    single_field = 0
    call forwarding(single_field(1, :, 2), status(1, :, 2), kelvin(1, :, 2), density(1, :, 2))
    call check("absent arrays", all(single_field(1, :, 2) == want(1, :, 2, 2)) .and. count(single_field /= 0) == 3)
    call eos%free()
    call eos%free()
    call eos%create("plasma", "density", "pressure")
    call check("a failure with no stat stops the program", .false.)

contains

    subroutine through_assumed_shape(fields, codes, rho, t, a)
        real(dp), intent(out) :: fields(:, :)
        integer(fermibose_status), intent(out) :: codes(:)
        real(dp), intent(in) :: rho(:), t(:), a(:)

        call eos%evaluate(fields, codes, rho, t, a, a / 2)
    end subroutine

    subroutine forwarding(fields, codes, first, second, third, fourth)
        real(dp), intent(out) :: fields(:)
        integer(fermibose_status), intent(out) :: codes(:)
        real(dp), intent(in) :: first(:)
        real(dp), intent(in), optional :: second(:), third(:), fourth(:)

        call eos%evaluate(fields, codes, first, second, third, fourth)
    end subroutine

    ! A hydro code's state, with the variables of a cell side by side. The last row is none of our business.
    subroutine check_associate_names()
        real(dp) :: u(7, 4), before(7, 4)
        real(sp) :: narrow(7, 4)
        integer(fermibose_status) :: codes(2, 4)

        u = -1
        u(:4, :) = transpose(reshape([density(:, 1, 1), kelvin(:, 1, 1), abar(:, 1, 1), abar(:, 1, 1) / 2], [4, 4]))
        before = u
        narrow = real(u, sp)
        codes = 99
        results = 0
        associate (rho => u(1, 4:1:-1), t => u(2, 4:1:-1), a => u(3, :), z => u(4, :), code => codes(1, :), &
                   fields => results(4:1:-1, 1, 1, :))
            call eos%evaluate(fields, code, rho, t, a, z)
        end associate
        call check("associate names", all(results(:, 1, 1, :) == want(:, 1, 1, :)) .and. count(results /= 0) == 8 &
                   .and. all(codes(1, :) == 0) .and. all(codes(2, :) == 99) .and. all(u == before))

        singles = 0
        associate (rho => narrow(1, :), t => narrow(2, :), a => narrow(3, :), z => narrow(4, :), fields => singles(:, 1, 1, :))
            call eos%evaluate(fields, codes(2, :), rho, t, a, z)
        end associate
        call check("the same in floats", all(abs(singles(:, 1, 1, :) / want(:, 1, 1, :) - 1) < 3e-5) .and. count(singles /= 0) == 8)

        u = transpose(reshape([before(:4, 1), (-1.0_dp, i = 1, 24)], [4, 7]))
        associate (inputs => u(1, :), fields => u(2, :2))
            call eos%cell(fields, one_status, inputs)
        end associate
        call check("the same for a cell", all(u(2, :2) == want(1, 1, 1, :)) .and. all(u(3:, :) == -1))
    end subroutine

    subroutine check_components()
        type :: zone
            real(dp) :: rho, t, a, z
            integer(fermibose_status) :: code
        end type
        type(zone), target :: zones(4)
        real(dp), pointer :: t(:)

        zones = [(zone(density(i, 1, 1), kelvin(i, 1, 1), 12, 6, 99), i = 1, 4)]
        t => zones%t
        results = 0
        associate (rho => zones%rho)
            call eos%evaluate(results(:, 1, 1, :), zones%code, rho, t, zones%a, zones%z)
        end associate
        call check("components", all(results(:, 1, 1, :) == want(:, 1, 1, :)) .and. all(zones%code == 0))
    end subroutine

    subroutine check_guess()
        type(fermibose_evaluator) :: search
        real(dp) :: cells(5, 2), found(2, 1)
        integer(fermibose_status) :: codes(2)

        cells(:, 1) = [10.0_dp, 2.418562e13_dp, 12.0_dp, 6.0_dp, 1.1e5_dp]
        cells(:, 2) = [cells(:4, 1), 0.0_dp]
        call search%create("eos", "density,energy,abar,zbar,temperature_guess", "temperature", "coulomb=true")
        call search%evaluate(found, codes, cells(1, :), cells(2, :), cells(3, :), cells(4, :), cells(5, :))
        call check("guess", all(abs(found(:, 1) / [1e5_dp, 813668.0_dp] - 1) < 1e-5) &
                   .and. all(codes == [fermibose_good, fermibose_two_states]))
        call search%free()
    end subroutine

    subroutine refused(cause)
        character(*), intent(in) :: cause

        call check(cause, stat /= 0 .and. index(message, cause) > 0)
    end subroutine

    subroutine check(name, holds)
        character(*), intent(in) :: name
        logical, intent(in) :: holds

        print "(2a)", merge("ok   ", "FAIL ", holds), name
    end subroutine
end program
