//! The order of lists, and the measure of all sizes.

use crate::tree::{Measure, Order};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListOrder {
    Size,
    Name,
    Items,
    Age,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sorting {
    pub measure: Measure,
    pub by: ListOrder,
    pub is_reversed: bool,
}

impl Sorting {
    pub fn by_size(measure: Measure) -> Sorting {
        Sorting {
            measure,
            by: ListOrder::Size,
            is_reversed: false,
        }
    }

    /// From a value of ncdu's `--sort`, such as `mtime-desc`. The measure matters only for an order
    /// by size.
    pub(super) fn of_ncdu_column(text: &str) -> Result<Sorting, &'static str> {
        let text = text.to_ascii_lowercase();
        let column = text.trim_end_matches("-asc").trim_end_matches("-desc");
        let (by, measure, reversing_suffix) = match column {
            "disk-usage" => (ListOrder::Size, Measure::Disk, "-asc"),
            "apparent-size" => (ListOrder::Size, Measure::Apparent, "-asc"),
            "itemcount" => (ListOrder::Items, Measure::Disk, "-asc"),
            "name" => (ListOrder::Name, Measure::Disk, "-desc"),
            "mtime" => (ListOrder::Age, Measure::Disk, "-desc"),
            _ => {
                return Err(
                    "expected disk-usage, apparent-size, itemcount, name or mtime, with -asc or \
                        -desc",
                );
            }
        };
        Ok(Sorting {
            measure,
            by,
            is_reversed: text.ends_with(reversing_suffix),
        })
    }

    /// The order of the map, and the order of the lists.
    pub fn orders(self) -> [Order; 2] {
        [Order::Largest(self.measure), self.order()]
    }

    pub fn order(self) -> Order {
        match self.by {
            ListOrder::Size => Order::Largest(self.measure),
            ListOrder::Name => Order::Name,
            ListOrder::Items => Order::Largest(Measure::Items),
            ListOrder::Age => Order::Oldest,
        }
    }
}
