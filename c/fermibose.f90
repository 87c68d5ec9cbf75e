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
        fermibose_density_undetermined = 9

    !> A problem with its inputs, fields and options. Any number of threads may use one at once.
    !> A call that fails sets `stat` and `errmsg`; without `stat`, it stops the program with the message.
    type, public :: fermibose_evaluator
        private
        type(c_ptr) :: handle = c_null_ptr
        integer :: inputs = 0, fields = 0
    contains
        procedure :: create, free
        procedure, private :: evaluate_double, evaluate_float, cell_double, cell_float
        generic :: evaluate => evaluate_double, evaluate_float
        generic :: cell => cell_double, cell_float
    end type

    ! Fixed sizes keep a call's lists of pointers off the heap. No problem has more.
    integer, parameter :: most_inputs = 4, most_fields = 128
    integer, parameter :: double_bytes = 8, float_bytes = 4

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
        real(c_double), intent(out), contiguous, target :: results(..)
        integer(fermibose_status), intent(out), contiguous, target :: status(..)
        real(c_double), intent(in), contiguous, target :: first(..)
        real(c_double), intent(in), contiguous, target, optional :: second(..), third(..), fourth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_arrays(self, double_bytes, results, status, first, second, third, fourth, stat, errmsg)
    end subroutine

    recursive subroutine evaluate_float(self, results, status, first, second, third, fourth, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_float), intent(out), contiguous, target :: results(..)
        integer(fermibose_status), intent(out), contiguous, target :: status(..)
        real(c_float), intent(in), contiguous, target :: first(..)
        real(c_float), intent(in), contiguous, target, optional :: second(..), third(..), fourth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_arrays(self, float_bytes, results, status, first, second, third, fourth, stat, errmsg)
    end subroutine

    !> One cell: a value for each field, from a value for each input.
    recursive subroutine cell_double(self, results, status, inputs, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_double), intent(out), contiguous, target :: results(:)
        integer(fermibose_status), intent(out), target :: status
        real(c_double), intent(in), contiguous, target :: inputs(:)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_cell(self, double_bytes, results, status, inputs, stat, errmsg)
    end subroutine

    recursive subroutine cell_float(self, results, status, inputs, stat, errmsg)
        class(fermibose_evaluator), intent(in) :: self
        real(c_float), intent(out), contiguous, target :: results(:)
        integer(fermibose_status), intent(out), target :: status
        real(c_float), intent(in), contiguous, target :: inputs(:)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate_cell(self, float_bytes, results, status, inputs, stat, errmsg)
    end subroutine

    recursive subroutine evaluate_arrays(self, bytes, results, status, first, second, third, fourth, stat, errmsg)
        type(fermibose_evaluator), intent(in) :: self
        integer, intent(in) :: bytes
        type(*), target :: results(..), status(..)
        type(*), intent(in), target :: first(..)
        type(*), intent(in), target, optional :: second(..), third(..), fourth(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(c_ptr) :: inputs(most_inputs)
        integer(c_size_t) :: cells
        integer :: passed
        logical :: have_one_shape

        cells = size(status, kind=c_size_t)
        passed = 0
        have_one_shape = .true.
        call add_input(first)
        if (present(second)) call add_input(second)
        if (present(third)) call add_input(third)
        if (present(fourth)) call add_input(fourth)
        if (.not. c_associated(self%handle)) then
            call fail("the evaluator has not been created", stat, errmsg)
        else if (passed /= self%inputs) then
            call fail("pass one array for each of the evaluator's inputs", stat, errmsg)
        else if (.not. have_one_shape) then
            call fail("every input must have the shape of status", stat, errmsg)
        else if (.not. starts_with_shape(results, status) .or. size(results, kind=c_size_t) /= cells * self%fields) then
            call fail("results must have the shape of status, and a last axis for the fields", stat, errmsg)
        else if (cells == 0) then
            call finish(.true., stat, errmsg)
        else
            call finish(runs(self, bytes, cells, inputs, c_loc(results), c_loc(status)), stat, errmsg)
        end if

    contains

        recursive subroutine add_input(input)
            type(*), intent(in), target :: input(..)

            passed = passed + 1
            if (rank(input) /= rank(status) .or. .not. starts_with_shape(input, status)) have_one_shape = .false.
            if (size(input, kind=c_size_t) > 0) inputs(passed) = c_loc(input)
        end subroutine
    end subroutine

    recursive subroutine evaluate_cell(self, bytes, results, status, values, stat, errmsg)
        type(fermibose_evaluator), intent(in) :: self
        integer, intent(in) :: bytes
        type(*), target :: results(..)
        integer(fermibose_status), intent(out), target :: status
        type(*), intent(in), target :: values(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(c_ptr) :: inputs(most_inputs)

        if (.not. c_associated(self%handle)) then
            call fail("the evaluator has not been created", stat, errmsg)
        else if (size(values) /= self%inputs .or. size(results) /= self%fields) then
            call fail("a cell has one value for each input, and one result for each field", stat, errmsg)
        else
            call find_columns(c_loc(values), int(bytes, c_size_t), inputs(:self%inputs))
            call finish(runs(self, bytes, 1_c_size_t, inputs, c_loc(results), c_loc(status)), stat, errmsg)
        end if
    end subroutine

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
end module
