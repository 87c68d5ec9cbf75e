//! The choice of a card, and the reasons why one is hidden, on machines that are made up in a folder.

use std::fs;

use fermibose_gpu::cards::address::Address;
use fermibose_gpu::cards::system::{AMD, Card, INTEL, NVIDIA, System};
use fermibose_gpu::cards::{allotment, hidden};
use fermibose_gpu::choice::{Offer, Offers};

use crate::Precision;

/// The files of a machine.
struct Machine(tempfile::TempDir);

impl Machine {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, path: &str, text: &str) -> Self {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    fn with_card_on_bus(self, vendor: u32, model: u32, class: u32) -> Self {
        let folder = format!("sys/bus/pci/devices/0000:{:02x}:00.0", vendor & 0xff);
        self.with(&format!("{folder}/vendor"), &format!("{vendor:#06x}\n"))
            .with(&format!("{folder}/device"), &format!("{model:#06x}\n"))
            .with(&format!("{folder}/class"), &format!("{class:#08x}\n"))
    }

    /// A card that NVIDIA's driver knows. Its device file is there only if the job can reach it.
    fn with_nvidia(self, bus: u32, minor: u32, is_in_reach: bool) -> Self {
        let text =
            format!("Model: \t\t H100\nIRQ:   \t\t 16\nGPU UUID: \t GPU-{bus:02x}ab-77\nDevice Minor: \t {minor}\n");
        let machine = self.with(&format!("proc/driver/nvidia/gpus/0000:{bus:02x}:00.0/information"), &text);
        machine
            .with("dev/nvidiactl", "")
            .with(&if is_in_reach { format!("dev/nvidia{minor}") } else { "none".into() }, "")
    }

    /// `variables` are as in a shell: `A=1 B=`.
    fn under(&self, variables: &str) -> System {
        let variable = |text: &str| text.split_once('=').map(|(name, value)| (name.into(), value.into())).unwrap();
        System { root: self.0.path().into(), variables: variables.split_whitespace().map(variable).collect() }
    }

    /// The buses of the cards that the job may use.
    fn allotted(&self, variables: &str, offered: &[(Card, &str)]) -> Vec<u32> {
        let system = self.under(variables);
        let allowed = offered.iter().filter(|(card, _)| allotment::allows(&system, offered, *card));
        allowed.map(|(card, _)| card.address.unwrap().bus).collect()
    }

    fn explanation(&self, variables: &str, has_loader: bool) -> String {
        hidden::explanations(&self.under(variables), &[], &|| has_loader).join("\n")
    }
}

fn card(vendor: u32, bus: u32) -> Card {
    Card { vendor, address: Some(Address { domain: 0, bus, device: 0, function: 0 }) }
}

#[test]
fn an_address_is_read_as_each_tool_prints_it() {
    for text in ["0000:3b:00.0", "3b:00.0", "00000000:3B:00.0"] {
        assert_eq!(Address::parse(text).unwrap().to_string(), "0000:3b:00.0");
    }
    for text in ["", "3b", "3b.0", "3b:00", "H100", "15.0", "0:0:3b:00.0", "3b:0g.0"] {
        assert_eq!(Address::parse(text), None, "{text}");
    }
}

#[test]
fn a_job_keeps_to_the_cards_that_cuda_would_give_it() {
    let machine = Machine::new().with_nvidia(0x1b, 2, true).with_nvidia(0x43, 0, true).with_nvidia(0xc3, 1, true);
    // Vulkan has its own order.
    let offered = [0xc3, 0x1b, 0x43].map(|bus| (card(NVIDIA, bus), "H100"));
    for (variables, buses) in [
        ("", &[0xc3, 0x1b, 0x43][..]),
        ("CUDA_VISIBLE_DEVICES=1", &[0x43]),
        ("CUDA_VISIBLE_DEVICES=2,0", &[0xc3, 0x1b]),
        ("CUDA_VISIBLE_DEVICES=0,-1,1", &[0x1b]),
        ("CUDA_VISIBLE_DEVICES=GPU-c3ab-77", &[0xc3]),
        ("CUDA_VISIBLE_DEVICES=GPU-43", &[0x43]),
        ("CUDA_VISIBLE_DEVICES=GPU-", &[]),
        ("CUDA_VISIBLE_DEVICES=MIG-c3ab-77", &[]),
        ("CUDA_VISIBLE_DEVICES=3", &[]),
        ("CUDA_VISIBLE_DEVICES=", &[]),
        ("CUDA_VISIBLE_DEVICES=NoDevFiles", &[]),
        ("ROCR_VISIBLE_DEVICES=0", &[]),
    ] {
        assert_eq!(machine.allotted(variables, &offered), buses, "{variables}");
    }
}

#[test]
fn cuda_counts_a_card_that_vulkan_hides_but_not_one_that_is_out_of_reach() {
    let offered = [(card(NVIDIA, 0x43), "H100")];
    for (is_in_reach, number) in [(true, 1), (false, 0)] {
        let machine = Machine::new().with_nvidia(0x1b, 0, is_in_reach).with_nvidia(0x43, 1, true);
        assert_eq!(machine.allotted(&format!("CUDA_VISIBLE_DEVICES={number}"), &offered), [0x43]);
        assert_eq!(machine.allotted(&format!("CUDA_VISIBLE_DEVICES={}", 1 - number), &offered), [0; 0]);
    }
}

#[test]
fn where_the_order_of_the_cards_is_not_known_a_number_names_none() {
    let machine = Machine::new().with_nvidia(1, 0, true).with_nvidia(2, 1, true);
    let unlike = [(card(NVIDIA, 1), "T4"), (card(NVIDIA, 2), "H100"), (card(INTEL, 3), "Arc"), (card(INTEL, 4), "Arc")];
    for (variables, buses) in [
        ("CUDA_VISIBLE_DEVICES=0", &[][..]),
        ("CUDA_VISIBLE_DEVICES=0 CUDA_DEVICE_ORDER=PCI_BUS_ID", &[1]),
        ("CUDA_VISIBLE_DEVICES=GPU-02ab", &[2]),
        ("CUDA_VISIBLE_DEVICES=1,0", &[1, 2]),
        ("ZE_AFFINITY_MASK=1", &[]),
        ("ZE_AFFINITY_MASK=0,1", &[3, 4]),
    ] {
        assert_eq!(machine.allotted(variables, &unlike), buses, "{variables}");
    }
}

#[test]
fn a_job_keeps_to_the_cards_that_rocm_would_give_it() {
    let nodes = "sys/class/kfd/kfd/topology/nodes";
    let mut machine =
        Machine::new().with(&format!("{nodes}/0/properties"), "location_id 0\ndomain 0\ndrm_render_minor 0\n");
    for (node, bus) in [(2, 0xc1), (3, 0x21), (10, 0x41)] {
        let text = format!("location_id {}\ndomain 0\ndrm_render_minor {}\nunique_id {bus}\n", bus << 8, 128 + node);
        machine = machine
            .with(&format!("{nodes}/{node}/properties"), &text)
            .with(&format!("dev/dri/renderD{}", 128 + node), "");
    }
    let offered = [0x21, 0x41, 0xc1].map(|bus| (card(AMD, bus), "Radeon"));
    for (variables, buses) in [
        ("ROCR_VISIBLE_DEVICES=0", &[0xc1][..]),
        ("ROCR_VISIBLE_DEVICES=GPU-0000000000000021", &[0x21]),
        ("HIP_VISIBLE_DEVICES=2", &[0x41]),
        ("CUDA_VISIBLE_DEVICES=1", &[0x21]),
        ("GPU_DEVICE_ORDINAL=1", &[0x21]),
        ("ROCR_VISIBLE_DEVICES=2,0 HIP_VISIBLE_DEVICES=1", &[0xc1]),
        ("ROCR_VISIBLE_DEVICES=", &[]),
    ] {
        assert_eq!(machine.allotted(variables, &offered), buses, "{variables}");
    }
    assert_eq!(machine.with("dev/nvidiactl", "").allotted("CUDA_VISIBLE_DEVICES=1", &offered), [0; 0]);
}

/// Two like cards, and lavapipe.
fn offers(allotted: [bool; 2]) -> Offers {
    let h100 = |bus, is_allotted| Offer {
        name: "NVIDIA H100".into(),
        card: Some(card(NVIDIA, bus)),
        has_f64: true,
        is_allotted,
    };
    let software =
        Offer { name: "llvmpipe (LLVM 15.0.6, 256 bits)".into(), card: None, has_f64: false, is_allotted: true };
    let adapters = vec![h100(0x1b, allotted[0]), h100(0x43, allotted[1]), software];
    Offers { adapters, limits: vec!["CUDA_VISIBLE_DEVICES=7".into()], hidden: Vec::new() }
}

#[test]
fn a_device_is_a_number_an_address_or_a_part_of_a_name() {
    let offers = offers([true; 2]);
    let choose = |device, precision| offers.choose(Some(device), precision).map_err(|error| error.to_string());
    for (device, number) in
        [("0", 0), ("1", 1), ("2", 2), ("00000000:43:00.0", 1), ("h100", 0), ("100", 0), ("lavapipe", 2)]
    {
        assert_eq!(choose(device, Precision::F32), Ok(number), "{device}");
    }
    for device in ["3", "10", "0000:44:00.0", "A100"] {
        assert!(choose(device, Precision::F32).unwrap_err().contains("1 (NVIDIA H100)"), "{device}");
    }
    assert!(choose("2", Precision::F64).unwrap_err().contains("cannot run f64"));
}

#[test]
fn another_jobs_card_is_taken_only_by_name() {
    let second = offers([false, true]);
    assert_eq!([None, Some("H100"), Some("0")].map(|device| second.choose(device, Precision::F32).unwrap()), [1, 1, 0]);
    let refusal = offers([false; 2]).choose(None, Precision::F32).unwrap_err();
    assert!(refusal.to_string().contains("CUDA_VISIBLE_DEVICES=7"));
}

#[test]
fn a_hidden_card_has_its_cause_and_its_cure() {
    let on_bus = || Machine::new().with_card_on_bus(NVIDIA, 0x2330, 0x03_0200);
    let nvidia = || on_bus().with_nvidia(0xde, 0, true);
    let installed = || nvidia().with("usr/share/vulkan/icd.d/nvidia_icd.json", "");
    let amd = |model, class| Machine::new().with_card_on_bus(AMD, model, class).with("dev/dri/renderD128", "");
    let container = "NVIDIA_DRIVER_CAPABILITIES=compute,utility";
    for (machine, variables, has_loader, words) in [
        (on_bus(), "", true, &["there is no /dev/nvidia*"][..]),
        (nvidia(), container, true, &["utility,graphics"]),
        (nvidia(), container, false, &["utility,graphics", "libvulkan1"]),
        (Machine::new().with_nvidia(1, 3, true), "NVIDIA_VISIBLE_DEVICES=all", true, &["utility,graphics"]),
        (nvidia(), "", true, &["nvidia-vulkan-icd"]),
        (installed(), "", false, &["libvulkan1"]),
        (installed(), "VK_DRIVER_FILES=/lvp.json", true, &["VK_DRIVER_FILES=/lvp.json"]),
        (installed(), "NVIDIA_DRIVER_CAPABILITIES=all", true, &["VK_LOADER_DEBUG"]),
        (installed(), "CUDA_VISIBLE_DEVICES=MIG-1a", true, &["MIG", "whole card"]),
        (installed().with("proc/driver/nvidia/capabilities/gpu0/mig/gi1/access", ""), "", true, &["MIG"]),
        (amd(0x74a1, 0x12_0000), "", false, &["(MI) cards have no Vulkan", "C++ header"]),
        (amd(0x740c, 0x03_8000), "", true, &["(MI) cards have no Vulkan"]),
        (amd(0x744c, 0x03_0000), "", true, &["mesa-vulkan-drivers"]),
        (
            Machine::new().with("dev/dxg", ""),
            "",
            true,
            &["WGPU_ALLOW_UNDERLYING_NONCOMPLIANT_ADAPTER=1", "has the driver dzn"],
        ),
    ] {
        let explanation = machine.explanation(variables, has_loader);
        assert!(words.iter().all(|word| explanation.contains(word)), "{words:?}: {explanation}");
        assert_eq!(explanation.contains("libvulkan1"), words.contains(&"libvulkan1"), "{explanation}");
    }
}

#[test]
fn nothing_is_said_of_a_card_that_is_seen_or_of_other_devices() {
    let nvidia = Machine::new().with_card_on_bus(NVIDIA, 0x2330, 0x03_0200).with_nvidia(0xde, 0, true);
    assert_eq!(hidden::explanations(&nvidia.under(""), &[card(NVIDIA, 0xde)], &|| true), [""; 0]);
    // A network card, and the display of a server's management.
    let server = Machine::new().with_card_on_bus(INTEL, 0x1563, 0x02_0000).with_card_on_bus(0x1a03, 0x2000, 0x03_0000);
    assert_eq!(server.explanation("", false), "");
}

#[test]
fn the_error_names_a_hidden_card() {
    let hidden = vec!["an NVIDIA card is here".to_owned()];
    let with_none = Offers { hidden: hidden.clone(), ..Offers::default() }.choose(None, Precision::F32);
    let with_others = Offers { hidden, ..offers([true; 2]) }.choose(Some("A100"), Precision::F32);
    assert!([with_none, with_others].into_iter().all(|error| error.unwrap_err().to_string().contains("card is here")));
}
