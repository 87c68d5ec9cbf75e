// The entry point: one cell per invocation. Twin of crates/core/src/physics/kernel.rs.
//
// species.wgsl or stellar.wgsl defines evaluate. arguments.rs declares the buffers, with a function that reads each input.
// The names in capitals that no file defines are what constants.rs has for each job. A field that was not asked for has
// the slot −1, so the compiler drops all that only it needs.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let cell = id.x + id.y * dispatch.row_length;
    if cell >= dispatch.cells {
        return;
    }
    var inputs = vec4(read_input_0(cell), read_input_1(cell), ZERO, ZERO);
    if INPUTS > 2 {
        inputs.z = read_input_2(cell);
    }
    if INPUTS > 3 {
        inputs.w = read_input_3(cell);
    }
    evaluate(inputs, read_input_4(cell));
    // An overflow counts in a cell with another status only if the field would be kept.
    let has_all_fields = has_results();
    let has_cold_fields = status == UNDETERMINED;
    let is_spoilt = (has_all_fields & overflow) | (has_cold_fields & cold_overflow);
    status = select(status, TOO_LARGE, is_spoilt);
    for (var slot = 0u; slot < u32(OUTPUTS); slot++) {
        let kept = !is_spoilt & (has_all_fields | (has_cold_fields & is_cold_field(slot)));
        outputs[slot * dispatch.cells + cell] = select(NAN, values[slot], kept);
    }
    statuses[cell] = status;
}
