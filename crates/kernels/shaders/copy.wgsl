// A kernel that only moves a cell's inputs to its outputs: the floor that the benchmark measures the others against.

fn evaluate(inputs: vec4<real>, fifth: real) {
    for (var slot = 0; slot < OUTPUTS; slot++) {
        values[slot] = bitcast<bits>(inputs[slot % min(INPUTS, 4)] + fifth);
    }
}
