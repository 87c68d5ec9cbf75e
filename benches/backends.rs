//! Each backend beside the plain baseline: `cargo bench`, or `cargo bench -- eos` for a part.

use std::hint::black_box;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use fermibose::checks::baseline;
use fermibose::checks::workloads::{self, Workload};
use fermibose::{Backend, Float, Options};

const CELLS: usize = 4_000_000;

fn time<T: Float>(
    group: &mut BenchmarkGroup<WallTime>,
    name: &str,
    workload: &Workload,
    cells: usize,
    options: &Options,
    round: fn(f64) -> T,
) {
    let mut prepared = None;
    group.throughput(Throughput::Elements(cells as u64)).bench_function(name, |bencher| {
        let prepared = prepared.get_or_insert_with(|| workload.prepare(cells, options, round).unwrap());
        bencher.iter(|| prepared.run().unwrap());
    });
}

fn backends(criterion: &mut Criterion) {
    for (index, workload) in workloads::all(CELLS).unwrap().iter().enumerate() {
        let mut group = criterion.benchmark_group(workload.name);
        group.sample_size(10).sampling_mode(SamplingMode::Flat).warm_up_time(Duration::from_millis(500));
        if index == 0 {
            let mut outputs = vec![[0.0; 3]; CELLS];
            let mut run = || baseline::run(&workload.inputs[0], &workload.inputs[1], black_box(&mut outputs));
            group
                .throughput(Throughput::Elements(CELLS as u64))
                .bench_function("plain baseline", |bencher| bencher.iter(&mut run));
        }
        let on = |backend, threads| Options::default().backend(backend).threads(threads);
        for (name, options) in [
            ("cpu 1 thread", on(Backend::Cpu, 1)),
            ("cpu 2 threads", on(Backend::Cpu, 2)),
            ("gpu", on(Backend::Gpu, 0)),
        ] {
            time(&mut group, &format!("{name} f32"), workload, CELLS, &options, |value| value as f32);
            time(&mut group, &format!("{name} f64"), workload, CELLS, &options, |value| value);
        }
        for &(name, per_call) in workload.short_calls() {
            let mut prepared = workload.prepare(CELLS / 10, &on(Backend::Cpu, 1), |value| value).unwrap();
            group.throughput(Throughput::Elements(CELLS as u64 / 10)).bench_function(name, |bencher| {
                bencher.iter(|| prepared.run_in_calls(per_call).unwrap());
            });
        }
        time(&mut group, "reference 1 thread", workload, CELLS / 100, &on(Backend::Reference, 1), |value| value);
        time(&mut group, "exact 1 thread", workload, CELLS / 4000, &on(Backend::Exact, 1), |value| value);
        group.finish();
    }
}

criterion_group!(benches, backends);
criterion_main!(benches);
