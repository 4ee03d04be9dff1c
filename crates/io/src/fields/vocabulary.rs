//! The words that head columns and name attributes, in lower case and without separators.

use std::sync::LazyLock;

use crate::units::Dimension;

/// What a row or an element describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Node,
    Link,
    Demand,
}

/// What a column or an attribute holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Name,
    From,
    To,
    /// Of a node, or of a link's first node.
    Latitude,
    Longitude,
    ToLatitude,
    ToLongitude,
    Capacity,
    Delay,
    Length,
    /// True means two-way.
    Duplex,
    /// True means one-way.
    Directed,
    Rate,
    MinRate,
    MaxDelay,
    Weight,
    /// The unit of the same row's capacity or rates.
    RateUnit,
    /// The unit of the same row's delay.
    DelayUnit,
    /// The unit of the same row's speed, as the Topology Zoo gives it.
    SpeedUnit,
    LengthUnit,
    /// The unit of whichever figure it fits.
    AnyUnit,
    /// Gephi's "Directed" or "Undirected". Other types say nothing.
    Type,
    /// "down" or false means that the link carries nothing.
    Status,
    /// True means that the link carries nothing.
    Disabled,
    /// A time stamp, or a part of one.
    Time,
    /// A bare x and y.
    Pos,
    Tags,
    Risks,
    Avoid,
    MaxHops,
    MaxPaths,
    Priority,
}

impl Role {
    pub fn dimension(self) -> Option<Dimension> {
        match self {
            Self::Capacity | Self::Rate | Self::MinRate => Some(Dimension::Rate),
            Self::Delay | Self::MaxDelay => Some(Dimension::Delay),
            Self::Length => Some(Dimension::Length),
            _ => None,
        }
    }

    /// Whether several values count together, as a date and a time do.
    pub fn adds_up(self) -> bool {
        matches!(
            self,
            Self::Status | Self::Disabled | Self::Time | Self::Pos | Self::Tags | Self::Risks | Self::Avoid
        )
    }

    /// Whether it states a rule, a class or a group. Files have such headings for other things too, and must still load.
    pub fn is_policy(self) -> bool {
        matches!(
            self,
            Self::Tags | Self::Risks | Self::Avoid | Self::MaxHops | Self::MaxPaths | Self::Priority
        )
    }

    pub fn is_unit(self) -> bool {
        matches!(self, Self::RateUnit | Self::DelayUnit | Self::SpeedUnit | Self::LengthUnit | Self::AnyUnit)
    }

    /// The role that holds the unit of figures in `dimension`.
    pub fn unit_of(dimension: Dimension) -> Self {
        match dimension {
            Dimension::Rate => Self::RateUnit,
            Dimension::Delay => Self::DelayUnit,
            Dimension::Length => Self::LengthUnit,
        }
    }

    /// For messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Name => "id",
            Self::From => "from",
            Self::To => "to",
            Self::Latitude | Self::ToLatitude => "latitude",
            Self::Longitude | Self::ToLongitude => "longitude",
            Self::Capacity => "capacity",
            Self::Delay => "delay",
            Self::Length => "length",
            Self::Duplex => "duplex",
            Self::Directed => "directed",
            Self::Rate => "rate",
            Self::MinRate => "min_rate",
            Self::MaxDelay => "max_delay",
            Self::Weight => "weight",
            Self::RateUnit | Self::DelayUnit | Self::SpeedUnit | Self::LengthUnit | Self::AnyUnit => "unit",
            Self::Type => "type",
            Self::Status => "status",
            Self::Disabled => "disabled",
            Self::Time => "time",
            Self::Pos => "pos",
            Self::Tags => "tags",
            Self::Risks => "risks",
            Self::Avoid => "avoid",
            Self::MaxHops => "max_hops",
            Self::MaxPaths => "max_paths",
            Self::Priority => "priority",
        }
    }
}

/// A role, its sure words, and words that mean it only where no sure one is present.
pub(super) type Entry = (Role, &'static str, &'static str);
type Word = (Role, &'static str, bool);

/// Words that add nothing to a heading, as in "Source node" or "One-way link delay in ms".
pub(crate) const FILLERS: &str = "link edge node router site city pop device name id end point in of one way oneway \
                                  total avg average mean propagation prop fibre fiber route";

const ENDS: [Entry; 2] = [
    (
        Role::From,
        "from source src origin orig ingress",
        "a u start tail node1 site1 router1 endpoint1 1 aend local",
    ),
    (
        Role::To,
        "to target dst dest destination tgt sink egress",
        "b z v end head node2 site2 router2 endpoint2 2 bend zend remote",
    ),
];

const NODE: &[Entry] = &[
    (Role::Name, "label", "name nodelabel"),
    (Role::Latitude, "latitude lat", ""),
    (Role::Longitude, "longitude lon lng long", ""),
    (Role::Pos, "pos", ""),
];

const LINK: &[Entry] = &[
    ENDS[0],
    ENDS[1],
    (Role::Name, "id linkid edgeid", "name label link edge linkname circuit circuitid"),
    (
        Role::Capacity,
        "capacity bandwidth bw cap capacities",
        "speed rate bitrate datarate linerate maxbandwidth maxcapacity",
    ),
    (Role::Delay, "delay latency delays owd", "lat"),
    (Role::Length, "length distance dist len", ""),
    (
        Role::Duplex,
        "duplex bidirectional bidir twoway undirected fullduplex",
        "direction directionality symmetric",
    ),
    (Role::Directed, "directed oneway unidirectional simplex", ""),
    (Role::Type, "type", ""),
    (Role::Tags, "tags tag", ""),
    (
        Role::Risks,
        "risks risk srlg srlgs srlgids riskgroup riskgroups sharedrisk sharedrisks sharedriskgroup sharedriskgroups",
        "",
    ),
    (
        Role::Status,
        "status state operstatus operstate operationalstatus operationalstate adminstatus adminstate \
         administrativestatus administrativestate ifoperstatus ifadminstatus lifecycle lifecyclestatus \
         lifecyclestate enabled isenabled active isactive isup inservice operational",
        "",
    ),
    (Role::Disabled, "disabled isdisabled isdown failed shutdown planned isplanned outofservice", ""),
    (Role::Time, "timestamp datetime", "time ts"),
    (Role::RateUnit, "capacityunit capacityunits bandwidthunit bandwidthunits bwunit", ""),
    (Role::SpeedUnit, "speedunit speedunits", ""),
    (Role::AnyUnit, "", "unit units"),
    (Role::DelayUnit, "delayunit delayunits latencyunit latencyunits", ""),
    (Role::Latitude, "fromlat sourcelat srclat fromlatitude sourcelatitude lat1 lata alat", ""),
    (Role::Longitude, "fromlon sourcelon srclon fromlongitude sourcelongitude lon1 lona alon", ""),
    (Role::ToLatitude, "tolat targetlat dstlat destlat tolatitude targetlatitude lat2 latb blat", ""),
    (Role::ToLongitude, "tolon targetlon dstlon destlon tolongitude targetlongitude lon2 lonb blon", ""),
];

const DEMAND: &[Entry] = &[
    ENDS[0],
    ENDS[1],
    (Role::Name, "id demandid flowid", "name label demandname flowname"),
    (
        Role::Rate,
        "rate traffic volume bandwidth bw maxrate offered offeredrate offeredload demandvalue",
        "demand demands throughput load amount value size capacity",
    ),
    (
        Role::MinRate,
        "minrate minimumrate ratemin minbandwidth minimumbandwidth minbw minthroughput mindemand guaranteedrate \
         requiredrate committedrate cir",
        "min minimum guaranteed required",
    ),
    (
        Role::MaxDelay,
        "maxdelay maximumdelay delaymax delaylimit delaybound delaybudget maxlatency maximumlatency latencymax \
         latencylimit latencybound latencybudget latencysla",
        "delay latency deadline sla",
    ),
    (Role::Weight, "weight", ""),
    (Role::Avoid, "avoid avoidtags excludetags", ""),
    (Role::MaxHops, "maxhops maximumhops hoplimit maxhopcount", ""),
    (Role::MaxPaths, "maxpaths maximumpaths pathlimit maxpathcount", ""),
    (Role::Priority, "priority prio", ""),
    (Role::RateUnit, "rateunit rateunits bandwidthunit", ""),
    (Role::AnyUnit, "", "unit units"),
    (
        Role::Time,
        "timestamp datetime time date ts epoch",
        "t year month week day hour minute period interval slot timeslot step timestep snapshot tm",
    ),
    (Role::DelayUnit, "delayunit delayunits latencyunit", ""),
];

impl Kind {
    pub(super) fn entries(self) -> &'static [Entry] {
        match self {
            Self::Node => NODE,
            Self::Link => LINK,
            Self::Demand => DEMAND,
        }
    }

    /// Each word with its role, and whether it is sure. They are split once, since finding a header tries many cells.
    pub(super) fn words(self) -> &'static [Word] {
        static WORDS: LazyLock<[Vec<Word>; 3]> = LazyLock::new(|| {
            let split = |&(role, sure, unsure): &Entry| {
                let rated = move |list: &'static str, is_sure| {
                    list.split_whitespace().map(move |word| (role, word, is_sure))
                };
                rated(sure, true).chain(rated(unsure, false))
            };
            [Kind::Node, Kind::Link, Kind::Demand].map(|kind| kind.entries().iter().flat_map(split).collect())
        });
        &WORDS[self as usize]
    }

    /// The roles that a unit alone can head, as in "Gbps".
    pub(super) fn measures(self) -> &'static [Role] {
        match self {
            Self::Node => &[],
            Self::Link => &[Role::Delay, Role::Length, Role::Capacity],
            Self::Demand => &[Role::MaxDelay, Role::Rate],
        }
    }
}
