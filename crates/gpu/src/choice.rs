//! Which adapter runs a job: the one that the user names, or else the best that is the job's to use.

use fermibose_core::common::names::list;
use fermibose_core::{Error, Precision, Result};

use crate::cards::address::Address;
use crate::cards::system::Card;

const NO_ADAPTER: &str = "Install your GPU's Vulkan driver or, for a software adapter, \
    lavapipe (Debian and Ubuntu: apt-get install mesa-vulkan-drivers libvulkan1); or use the cpu backend";

/// What the choice needs to know of an adapter.
#[derive(Clone, Debug)]
pub struct Offer {
    pub name: String,
    /// A software adapter has none.
    pub card: Option<Card>,
    pub has_f64: bool,
    /// Whether `CUDA_VISIBLE_DEVICES` and its kin leave it to this job.
    pub is_allotted: bool,
}

/// All that there is to choose from.
#[derive(Clone, Debug, Default)]
pub struct Offers {
    /// An adapter's place here is its number.
    pub adapters: Vec<Offer>,
    /// Those of `CUDA_VISIBLE_DEVICES` and its kin that are set, with their values.
    pub limits: Vec<String>,
    /// The cards that are here and not on offer, each with the cause and the cure.
    pub hidden: Vec<String>,
}

impl Offer {
    pub fn address(&self) -> Option<Address> {
        self.card?.address
    }

    pub fn has(&self, precision: Precision) -> bool {
        precision == Precision::F32 || self.has_f64
    }

    /// Whether `device` is its number, its address or a part of its name. More than two digits are a model, such as 4090.
    fn is_called(&self, number: usize, device: &str) -> bool {
        if let Some(wanted) = device.parse::<usize>().ok().filter(|_| device.len() <= 2) {
            return wanted == number;
        }
        if let Some(wanted) = Address::parse(device) {
            return self.address() == Some(wanted);
        }
        // Lavapipe reports itself as llvmpipe.
        self.name.to_lowercase().replace("llvmpipe", "lavapipe llvmpipe").contains(&device.to_lowercase())
    }
}

impl Offers {
    /// The number of the best adapter that has the precision, among those that `device` names.
    ///
    /// A card that is named is taken even if it is not the job's. With no name it never is, and no software adapter takes its place.
    pub fn choose(&self, device: Option<&str>, precision: Precision) -> Result<usize> {
        let Self { adapters, limits, .. } = self;
        let cards = || adapters.iter().filter(|offer| offer.card.is_some());
        let lacks_its_own = cards().any(|card| !card.is_allotted) && cards().all(|card| !card.is_allotted);
        let is_wanted = |&number: &usize| match device {
            Some(device) => adapters[number].is_called(number, device),
            None => adapters[number].is_allotted && !lacks_its_own,
        };
        let mut wanted: Vec<_> = (0..adapters.len()).filter(is_wanted).collect();
        wanted.sort_by_key(|&number| !adapters[number].is_allotted);
        if let Some(&number) = wanted.iter().find(|&&number| adapters[number].has(precision)) {
            return Ok(number);
        }
        let titles =
            |numbers: &[usize]| list(numbers.iter().map(|&number| format!("{number} ({})", adapters[number].name)));
        let all = titles(&Vec::from_iter(0..adapters.len()));
        Err(Error::NoAdapter(match device {
            _ if adapters.is_empty() && self.hidden.is_empty() => format!("no GPU adapter was found. {NO_ADAPTER}"),
            _ if adapters.is_empty() => self.with_hidden("no GPU adapter was found".into()),
            _ if !wanted.is_empty() => {
                format!("adapter {} cannot run f64 shaders; use f32, or the cpu backend", titles(&wanted))
            }
            Some(device) => self.with_hidden(format!("no adapter is called '{device}'; there are: {all}")),
            None => format!(
                "with {}, no card is surely this job's; name a device, or use the cpu backend. There are: {all}",
                list(limits)
            ),
        }))
    }

    fn with_hidden(&self, message: String) -> String {
        self.hidden.iter().fold(message, |message, card| format!("{message}; {card}"))
    }
}
