// The entry point: one cell per invocation. Twin of crates/core/src/physics/kernel.rs.
//
// species.wgsl or stellar.wgsl defines evaluate. fifth_input, and the names in capitals that no file defines, are what
// src/codegen/source.rs writes for each job. A field that was not asked for has the slot −1, so the compiler drops
// all that only it needs.

struct Dispatch {
    // An input's index is the cell's and this: all ones for a column, zero for a constant.
    index_masks: vec4<u32>,
    cells: u32,
    // Invocations in one row of the dispatch.
    row_length: u32,
    // Always 0, which the compiler cannot know: see `rounded`.
    zero: u32,
    // The mask of a fifth input.
    fifth_mask: u32,
}

@group(0) @binding(0) var<uniform> dispatch: Dispatch;
@group(0) @binding(1) var<storage, read> input_0: array<real>;
@group(0) @binding(2) var<storage, read> input_1: array<real>;
@group(0) @binding(3) var<storage, read> input_2: array<real>;
@group(0) @binding(4) var<storage, read> input_3: array<real>;
// One column after another.
@group(0) @binding(5) var<storage, read_write> outputs: array<bits>;
@group(0) @binding(6) var<storage, read_write> statuses: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let cell = id.x + id.y * dispatch.row_length;
    if cell >= dispatch.cells {
        return;
    }
    let index = vec4(cell) & dispatch.index_masks;
    var inputs = vec4(input_0[index.x], input_1[index.y], ZERO, ZERO);
    if INPUTS > 2 {
        inputs.z = input_2[index.z];
    }
    if INPUTS > 3 {
        inputs.w = input_3[index.w];
    }
    evaluate(inputs, fifth_input(cell));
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
