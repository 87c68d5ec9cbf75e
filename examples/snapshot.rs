//! Writes a made-up snapshot to try the command on: `cargo run --release --example snapshot -- star.h5 [SIDE]`.
//!
//! It is a carbon-oxygen white dwarf with a plume of hot ash. The datasets have the names that FLASH uses.

use hdf5_pure::FileBuilder;

/// Density, temperature, abar and ye at a point of the cube from −1 to 1.
fn matter(x: f64, y: f64, z: f64) -> [f64; 4] {
    let radius = (x * x + y * y + z * z).sqrt();
    let star = 2e9 * (1.0 - (radius / 0.9).powi(2)).max(0.0).powi(3) / (1.0 + 30.0 * radius * radius)
        + 1e4 * (-4.0 * (radius - 0.9)).exp();
    let across = x.hypot(z);
    let wrinkle = 0.02 * (19.0 * x).sin() * (17.0 * y).sin() * (15.0 * z).cos();
    let cap = (across / 1.5).hypot(y - 0.42 + 0.9 * across * across) - 0.2;
    let stem = (across - 0.035 - 0.1 * y).max((y - 0.2).abs() - 0.2);
    let ash = 1.0 / (1.0 + ((cap.min(stem) + wrinkle) / 0.008).exp());
    let temperature = 1e7 + 4e8 * (-6.0 * radius * radius).exp() + ash * 8e9 * (star / 2e9).powf(0.18);
    [star * (1.0 - 0.35 * ash), temperature, 1.0 / ((1.0 - ash) / 13.714 + ash / 56.0), 0.5 - 0.02 * ash]
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: snapshot FILE.h5 [SIDE]")?;
    let side: u16 = arguments.next().map_or(Ok(256), |side| side.parse())?;
    let axis = || (0..side).map(|index| (2.0 * f64::from(index) + 1.0) / f64::from(side) - 1.0);

    let mut columns = [const { Vec::new() }; 4];
    for (z, y, x) in axis().flat_map(|z| axis().flat_map(move |y| axis().map(move |x| (z, y, x)))) {
        columns.iter_mut().zip(matter(x, y, z)).for_each(|(column, value)| column.push(value as f32));
    }
    let mut file = FileBuilder::new();
    for (name, column) in ["dens", "temp", "abar", "ye"].into_iter().zip(columns) {
        file.create_dataset(name).with_f32_data(&column).with_shape(&[side.into(); 3]);
    }
    file.write(&path)?;
    println!("wrote {side}³ cells to {path}");
    Ok(())
}
