! The Fortran module over the C library. Compile it with your own code: a .mod file suits one compiler only.
! The manual is docs/c.md, and docs/fields.md defines every name and unit.
module fermibose
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit
    implicit none
    private

    !> The kind of a cell's status, and its values. Later releases may add more.
    integer, parameter, public :: fermibose_status = c_int8_t
    integer(fermibose_status), parameter, public :: &
        fermibose_good = 0, &
        fermibose_invalid_input = 1, &
        fermibose_out_of_domain = 2, &
        fermibose_no_solution = 3, &
        fermibose_too_large = 4, &
        fermibose_below_cold_limit = 5, &
        fermibose_undetermined = 6, &
        fermibose_floored = 7, &
        fermibose_below_radiation = 8, &
        fermibose_density_undetermined = 9, &
        fermibose_two_states = 10, &
        fermibose_capped = 11, &
        fermibose_in_jump = 12, &
        fermibose_unstable = 13

    !> The domain of "eos", in g/cm^3 and K.
    real(c_double), parameter, public :: &
        fermibose_density_min = 1d-20, fermibose_density_max = 1d16, &
        fermibose_temperature_min = 1d2, fermibose_temperature_max = 2d13, &
        fermibose_abar_min = 1d-2, fermibose_abar_max = 1d4

    !> A problem with its inputs, fields and options. Any number of threads may use one at once.
    !> A call that fails sets `stat` and `errmsg`; without `stat`, it stops the program with the message.
    type, public :: fermibose_evaluator
        private
        type(c_ptr) :: handle = c_null_ptr
        integer :: inputs = 0, fields = 0
    contains
        procedure :: create, free
        procedure, private :: evaluate_double, evaluate_float, evaluate_five_doubles, evaluate_five_floats, cell_double, cell_float
        generic :: evaluate => evaluate_double, evaluate_float, evaluate_five_doubles, evaluate_five_floats
        generic :: cell => cell_double, cell_float
    end type

    ! Fixed sizes keep a call's lists of pointers off the heap. No problem has more.
    integer, parameter :: most_inputs = 5, most_fields = 128
    integer, parameter :: double_bytes = 8, float_bytes = 4

    !> The inputs of a call so far.
    type :: call_arrays
        type(c_ptr) :: inputs(most_inputs) = c_null_ptr
        integer :: passed = 0
        logical :: have_one_shape = .true.
    end type

    type :: packed_doubles
        real(c_double), allocatable :: values(:)
    end type

    type :: packed_floats
        real(c_float), allocatable :: values(:)
    end type

    interface
        type(c_ptr) function c_new(problem, inputs, fields, options) bind(c, name="fermibose_new")
            import
            character(kind=c_char), intent(in) :: problem(*), inputs(*), fields(*), options(*)
        end function

        integer(c_int) function c_evaluate(evaluator, cells, inputs, outputs, status) bind(c, name="fermibose_evaluate")
            import
            type(c_ptr), value :: evaluator, status
            integer(c_size_t), value :: cells
            type(c_ptr) :: inputs(*), outputs(*)
        end function

        integer(c_int) function c_evaluate_float(evaluator, cells, inputs, outputs, status) &
            bind(c, name="fermibose_evaluate_float")
            import
            type(c_ptr), value :: evaluator, status
            integer(c_size_t), value :: cells
            type(c_ptr) :: inputs(*), outputs(*)
        end function

        type(c_ptr) function c_error() bind(c, name="fermibose_error")
            import
        end function

        subroutine c_free(evaluator) bind(c, name="fermibose_free")
            import
            type(c_ptr), value :: evaluator
        end subroutine

        integer(c_size_t) function c_length(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    !> For example ("eos", "density,temperature,abar,zbar", "pressure,cv", "coulomb=true").
    recursive subroutine create(self, problem, inputs, fields, options, stat, errmsg)
        class(fermibose_evaluator), intent(inout) :: self
        character(*), intent(in) :: problem, inputs, fields
        character(*), intent(in), optional :: options
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:), allocatable :: all_options

        call self%free()
        all_options = c_null_char
        if (present(options)) all_options = options // c_null_char
        self%handle = c_new(trim(problem) // c_null_char, inputs // c_null_char, fields // c_null_char, all_options)
        self%inputs = count_names(inputs)
        self%fields = count_names(fields)
        call finish(c_associated(self%handle), stat, errmsg)
    end subroutine

    recursive subroutine free(self)
        class(fermibose_evaluator), intent(inout) :: self

        call c_free(self%handle)
        self%handle = c_null_ptr
    end subroutine

    !> The inputs and `status` have one shape, of any rank. `results` has that shape and a last axis for the fields, which
    !> may be left out if there is only one.
    recursive subroutine evaluate_double(self, results, status, first, second, third, fourth, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_double), intent(out), target :: results(..)
        integer(fermibose_status), intent(out), target :: status(..)
        real(c_double), intent(in), target :: first(..)
        real(c_double), intent(in), target, optional :: second(..), third(..), fourth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_doubles(self, results, status, first, second, third, fourth, stat=stat, errmsg=errmsg)
    end subroutine

    recursive subroutine evaluate_five_doubles(self, results, status, first, second, third, fourth, fifth, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_double), intent(out), target :: results(..)
        integer(fermibose_status), intent(out), target :: status(..)
        real(c_double), intent(in), target :: first(..), second(..), third(..), fourth(..), fifth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_doubles(self, results, status, first, second, third, fourth, fifth, stat, errmsg)
    end subroutine

    recursive subroutine evaluate_float(self, results, status, first, second, third, fourth, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_float), intent(out), target :: results(..)
        integer(fermibose_status), intent(out), target :: status(..)
        real(c_float), intent(in), target :: first(..)
        real(c_float), intent(in), target, optional :: second(..), third(..), fourth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_floats(self, results, status, first, second, third, fourth, stat=stat, errmsg=errmsg)
    end subroutine

    recursive subroutine evaluate_five_floats(self, results, status, first, second, third, fourth, fifth, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_float), intent(out), target :: results(..)
        integer(fermibose_status), intent(out), target :: status(..)
        real(c_float), intent(in), target :: first(..), second(..), third(..), fourth(..), fifth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_floats(self, results, status, first, second, third, fourth, fifth, stat, errmsg)
    end subroutine

    recursive subroutine evaluate_doubles(self, results, status, first, second, third, fourth, fifth, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_double), intent(out), target :: results(..)
        integer(fermibose_status), intent(out), target :: status(..)
        real(c_double), intent(in), target :: first(..)
        real(c_double), intent(in), target, optional :: second(..), third(..), fourth(..), fifth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(packed_doubles), target :: copies(most_inputs), packed_results
        type(call_arrays), target :: arrays
        logical :: is_done

        call add_double_input(arrays, status, first, copies(1))
        if (present(second)) call add_double_input(arrays, status, second, copies(2))
        if (present(third)) call add_double_input(arrays, status, third, copies(3))
        if (present(fourth)) call add_double_input(arrays, status, fourth, copies(4))
        if (present(fifth)) call add_double_input(arrays, status, fifth, copies(5))
        if (.not. has_cells_to_run(self, arrays, results, status, stat, errmsg)) return
        if (is_contiguous(results)) then
            is_done = runs_arrays(self, double_bytes, arrays, c_loc(results), status)
        else
            allocate (packed_results%values(size(results, kind=c_size_t)))
            is_done = runs_arrays(self, double_bytes, arrays, c_loc(packed_results%values), status)
            if (is_done) call unpack_doubles(packed_results%values, results)
        end if
        call finish(is_done, stat, errmsg)
    end subroutine

    recursive subroutine evaluate_floats(self, results, status, first, second, third, fourth, fifth, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_float), intent(out), target :: results(..)
        integer(fermibose_status), intent(out), target :: status(..)
        real(c_float), intent(in), target :: first(..)
        real(c_float), intent(in), target, optional :: second(..), third(..), fourth(..), fifth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(packed_floats), target :: copies(most_inputs), packed_results
        type(call_arrays), target :: arrays
        logical :: is_done

        call add_float_input(arrays, status, first, copies(1))
        if (present(second)) call add_float_input(arrays, status, second, copies(2))
        if (present(third)) call add_float_input(arrays, status, third, copies(3))
        if (present(fourth)) call add_float_input(arrays, status, fourth, copies(4))
        if (present(fifth)) call add_float_input(arrays, status, fifth, copies(5))
        if (.not. has_cells_to_run(self, arrays, results, status, stat, errmsg)) return
        if (is_contiguous(results)) then
            is_done = runs_arrays(self, float_bytes, arrays, c_loc(results), status)
        else
            allocate (packed_results%values(size(results, kind=c_size_t)))
            is_done = runs_arrays(self, float_bytes, arrays, c_loc(packed_results%values), status)
            if (is_done) call unpack_floats(packed_results%values, results)
        end if
        call finish(is_done, stat, errmsg)
    end subroutine

    !> One cell: a value for each field, from a value for each input.
    recursive subroutine cell_double(self, results, status, inputs, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_double), intent(out) :: results(:)
        integer(fermibose_status), intent(out), target :: status
        real(c_double), intent(in) :: inputs(:)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        real(c_double), target :: values(most_inputs), fields(most_fields)
        logical :: is_done

        if (.not. is_one_cell(self, size(inputs), size(results), stat, errmsg)) return
        values(:self%inputs) = inputs
        is_done = runs_cell(self, double_bytes, c_loc(values), c_loc(fields), c_loc(status))
        if (is_done) results = fields(:self%fields)
        call finish(is_done, stat, errmsg)
    end subroutine

    recursive subroutine cell_float(self, results, status, inputs, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_float), intent(out) :: results(:)
        integer(fermibose_status), intent(out), target :: status
        real(c_float), intent(in) :: inputs(:)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        real(c_float), target :: values(most_inputs), fields(most_fields)
        logical :: is_done

        if (.not. is_one_cell(self, size(inputs), size(results), stat, errmsg)) return
        values(:self%inputs) = inputs
        is_done = runs_cell(self, float_bytes, c_loc(values), c_loc(fields), c_loc(status))
        if (is_done) results = fields(:self%fields)
        call finish(is_done, stat, errmsg)
    end subroutine

    !> Counts an input. Returns whether it has cells, in the shape of `status`.
    recursive logical function takes_input(arrays, status, input)
        type(call_arrays), intent(inout) :: arrays
        type(*), intent(in) :: status(..), input(..)

        arrays%passed = arrays%passed + 1
        if (rank(input) /= rank(status) .or. .not. starts_with_shape(input, status)) arrays%have_one_shape = .false.
        takes_input = arrays%have_one_shape .and. size(input, kind=c_size_t) > 0
    end function

    !> If not, this has ended the call: it is wrong, or it has no cells.
    recursive logical function has_cells_to_run(self, arrays, results, status, stat, errmsg)
        type(fermibose_evaluator), intent(in) :: self
        type(call_arrays), intent(in) :: arrays
        type(*), intent(in) :: results(..), status(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(c_size_t) :: cells

        cells = size(status, kind=c_size_t)
        has_cells_to_run = .false.
        if (.not. c_associated(self%handle)) then
            call fail("the evaluator has not been created", stat, errmsg)
        else if (arrays%passed /= self%inputs) then
            call fail("pass one array for each of the evaluator's inputs", stat, errmsg)
        else if (.not. arrays%have_one_shape) then
            call fail("every input must have the shape of status", stat, errmsg)
        else if (.not. starts_with_shape(results, status) .or. size(results, kind=c_size_t) /= cells * self%fields) then
            call fail("results must have the shape of status, and a last axis for the fields", stat, errmsg)
        else if (cells == 0) then
            call finish(.true., stat, errmsg)
        else
            has_cells_to_run = .true.
        end if
    end function

    !> If not, this has ended the call.
    recursive logical function is_one_cell(self, inputs, results, stat, errmsg)
        type(fermibose_evaluator), intent(in) :: self
        integer, intent(in) :: inputs, results
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        is_one_cell = .false.
        if (.not. c_associated(self%handle)) then
            call fail("the evaluator has not been created", stat, errmsg)
        else if (inputs /= self%inputs .or. results /= self%fields) then
            call fail("a cell has one value for each input, and one result for each field", stat, errmsg)
        else
            is_one_cell = .true.
        end if
    end function

    recursive logical function runs_arrays(self, bytes, arrays, results, status)
        type(fermibose_evaluator), intent(in) :: self
        integer, intent(in) :: bytes
        type(call_arrays), intent(in) :: arrays
        type(c_ptr), value :: results
        integer(fermibose_status), intent(inout), target :: status(..)
        integer(fermibose_status), allocatable, target :: codes(:)
        integer(c_size_t) :: cells

        cells = size(status, kind=c_size_t)
        if (is_contiguous(status)) then
            runs_arrays = runs(self, bytes, cells, arrays%inputs, results, c_loc(status))
        else
            allocate (codes(cells))
            runs_arrays = runs(self, bytes, cells, arrays%inputs, results, c_loc(codes))
            if (runs_arrays) call unpack_codes(codes, status)
        end if
    end function

    recursive logical function runs_cell(self, bytes, values, results, status)
        type(fermibose_evaluator), intent(in) :: self
        integer, intent(in) :: bytes
        type(c_ptr), value :: values, results, status
        type(c_ptr) :: inputs(most_inputs)

        call find_columns(values, int(bytes, c_size_t), inputs(:self%inputs))
        runs_cell = runs(self, bytes, 1_c_size_t, inputs, results, status)
    end function

    !> Calls the library. `results` has the fields one after another.
    recursive logical function runs(self, bytes, cells, inputs, results, status)
        type(fermibose_evaluator), intent(in) :: self
        integer, intent(in) :: bytes
        integer(c_size_t), intent(in) :: cells
        type(c_ptr), value :: results, status
        type(c_ptr) :: inputs(most_inputs), outputs(most_fields)

        call find_columns(results, cells * bytes, outputs(:self%fields))
        if (bytes == double_bytes) then
            runs = c_evaluate(self%handle, cells, inputs, outputs, status) == 0
        else
            runs = c_evaluate_float(self%handle, cells, inputs, outputs, status) == 0
        end if
    end function

    !> The addresses of columns of so many bytes, which follow each other from `start`.
    recursive subroutine find_columns(start, bytes, columns)
        type(c_ptr), value :: start
        integer(c_size_t), intent(in) :: bytes
        type(c_ptr), intent(out) :: columns(:)
        integer(c_int8_t), pointer :: memory(:, :)
        integer :: column

        call c_f_pointer(start, memory, [bytes, size(columns, kind=c_size_t)])
        do column = 1, size(columns)
            columns(column) = c_loc(memory(1, column))
        end do
    end subroutine

    pure recursive logical function starts_with_shape(array, model)
        type(*), intent(in) :: array(..), model(..)
        integer :: axis

        starts_with_shape = rank(array) >= rank(model)
        do axis = 1, min(rank(array), rank(model))
            if (size(array, axis, c_size_t) /= size(model, axis, c_size_t)) starts_with_shape = .false.
        end do
    end function

    pure recursive integer function count_names(names)
        character(*), intent(in) :: names
        integer :: place

        count_names = 1 + count([(names(place:place) == ",", place = 1, len(names))])
    end function

    !> Ends a call to the library, with its message if it failed.
    recursive subroutine finish(is_done, stat, errmsg)
        logical, intent(in) :: is_done
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(kind=c_char), pointer :: letters(:)

        if (present(stat)) stat = 0
        if (is_done) return
        call c_f_pointer(c_error(), letters, [c_length(c_error())])
        call fail(transfer(letters, repeat(" ", size(letters))), stat, errmsg)
    end subroutine

    recursive subroutine fail(message, stat, errmsg)
        character(*), intent(in) :: message
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        if (present(errmsg)) errmsg = message
        if (.not. present(stat)) then
            write (error_unit, "(2a)") "fermibose: ", message
            error stop 1
        end if
        stat = 1
    end subroutine

    ! The rest copies sections. The `contiguous` attribute would leave that to the compiler, but gfortran does not pack an
    ! associate name, and packs an optional array that is absent. Fortran has no way to write these once for every rank.

    !> `copy` takes the values of an input that is not contiguous.
    recursive subroutine add_double_input(arrays, status, input, copy)
        type(call_arrays), intent(inout) :: arrays
        type(*), intent(in) :: status(..)
        real(c_double), intent(in), target :: input(..)
        type(packed_doubles), intent(inout), target :: copy

        if (.not. takes_input(arrays, status, input)) return
        if (is_contiguous(input)) then
            arrays%inputs(arrays%passed) = c_loc(input)
            return
        end if
        allocate (copy%values(size(input, kind=c_size_t)))
        arrays%inputs(arrays%passed) = c_loc(copy%values)
        select rank (input)
        rank (1); copy%values(:) = pack(input, .true.)
        rank (2); copy%values(:) = pack(input, .true.)
        rank (3); copy%values(:) = pack(input, .true.)
        rank (4); copy%values(:) = pack(input, .true.)
        rank (5); copy%values(:) = pack(input, .true.)
        rank (6); copy%values(:) = pack(input, .true.)
        rank (7); copy%values(:) = pack(input, .true.)
        rank (8); copy%values(:) = pack(input, .true.)
        rank (9); copy%values(:) = pack(input, .true.)
        rank (10); copy%values(:) = pack(input, .true.)
        rank (11); copy%values(:) = pack(input, .true.)
        rank (12); copy%values(:) = pack(input, .true.)
        rank (13); copy%values(:) = pack(input, .true.)
        rank (14); copy%values(:) = pack(input, .true.)
        rank (15); copy%values(:) = pack(input, .true.)
        end select
    end subroutine

    !> `copy` takes the values of an input that is not contiguous.
    recursive subroutine add_float_input(arrays, status, input, copy)
        type(call_arrays), intent(inout) :: arrays
        type(*), intent(in) :: status(..)
        real(c_float), intent(in), target :: input(..)
        type(packed_floats), intent(inout), target :: copy

        if (.not. takes_input(arrays, status, input)) return
        if (is_contiguous(input)) then
            arrays%inputs(arrays%passed) = c_loc(input)
            return
        end if
        allocate (copy%values(size(input, kind=c_size_t)))
        arrays%inputs(arrays%passed) = c_loc(copy%values)
        select rank (input)
        rank (1); copy%values(:) = pack(input, .true.)
        rank (2); copy%values(:) = pack(input, .true.)
        rank (3); copy%values(:) = pack(input, .true.)
        rank (4); copy%values(:) = pack(input, .true.)
        rank (5); copy%values(:) = pack(input, .true.)
        rank (6); copy%values(:) = pack(input, .true.)
        rank (7); copy%values(:) = pack(input, .true.)
        rank (8); copy%values(:) = pack(input, .true.)
        rank (9); copy%values(:) = pack(input, .true.)
        rank (10); copy%values(:) = pack(input, .true.)
        rank (11); copy%values(:) = pack(input, .true.)
        rank (12); copy%values(:) = pack(input, .true.)
        rank (13); copy%values(:) = pack(input, .true.)
        rank (14); copy%values(:) = pack(input, .true.)
        rank (15); copy%values(:) = pack(input, .true.)
        end select
    end subroutine

    recursive subroutine unpack_doubles(values, array)
        real(c_double), intent(in) :: values(:)
        real(c_double), intent(inout) :: array(..)

        select rank (array)
        rank (1); array = reshape(values, shape(array))
        rank (2); array = reshape(values, shape(array))
        rank (3); array = reshape(values, shape(array))
        rank (4); array = reshape(values, shape(array))
        rank (5); array = reshape(values, shape(array))
        rank (6); array = reshape(values, shape(array))
        rank (7); array = reshape(values, shape(array))
        rank (8); array = reshape(values, shape(array))
        rank (9); array = reshape(values, shape(array))
        rank (10); array = reshape(values, shape(array))
        rank (11); array = reshape(values, shape(array))
        rank (12); array = reshape(values, shape(array))
        rank (13); array = reshape(values, shape(array))
        rank (14); array = reshape(values, shape(array))
        rank (15); array = reshape(values, shape(array))
        end select
    end subroutine

    recursive subroutine unpack_floats(values, array)
        real(c_float), intent(in) :: values(:)
        real(c_float), intent(inout) :: array(..)

        select rank (array)
        rank (1); array = reshape(values, shape(array))
        rank (2); array = reshape(values, shape(array))
        rank (3); array = reshape(values, shape(array))
        rank (4); array = reshape(values, shape(array))
        rank (5); array = reshape(values, shape(array))
        rank (6); array = reshape(values, shape(array))
        rank (7); array = reshape(values, shape(array))
        rank (8); array = reshape(values, shape(array))
        rank (9); array = reshape(values, shape(array))
        rank (10); array = reshape(values, shape(array))
        rank (11); array = reshape(values, shape(array))
        rank (12); array = reshape(values, shape(array))
        rank (13); array = reshape(values, shape(array))
        rank (14); array = reshape(values, shape(array))
        rank (15); array = reshape(values, shape(array))
        end select
    end subroutine

    recursive subroutine unpack_codes(values, array)
        integer(fermibose_status), intent(in) :: values(:)
        integer(fermibose_status), intent(inout) :: array(..)

        select rank (array)
        rank (1); array = reshape(values, shape(array))
        rank (2); array = reshape(values, shape(array))
        rank (3); array = reshape(values, shape(array))
        rank (4); array = reshape(values, shape(array))
        rank (5); array = reshape(values, shape(array))
        rank (6); array = reshape(values, shape(array))
        rank (7); array = reshape(values, shape(array))
        rank (8); array = reshape(values, shape(array))
        rank (9); array = reshape(values, shape(array))
        rank (10); array = reshape(values, shape(array))
        rank (11); array = reshape(values, shape(array))
        rank (12); array = reshape(values, shape(array))
        rank (13); array = reshape(values, shape(array))
        rank (14); array = reshape(values, shape(array))
        rank (15); array = reshape(values, shape(array))
        end select
    end subroutine
end module
