//! The table of supported editions. The build script and the library both read it.

/// One edition of an application protocol.
#[allow(
    dead_code,
    reason = "the library needs fewer of the fields than the build script"
)]
pub(crate) struct Protocol {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// What a new file declares. It starts with the name of the long form's schema.
    pub(crate) file_schema: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) stands_in_for: &'static [&'static str],
    pub(crate) identifiers: &'static [&'static str],
    /// How many entities the long form has, which tells editions of one schema name apart.
    pub(crate) entities: usize,
    /// The scopes that it belongs to, besides `AnyEdition`.
    pub(crate) groups: &'static [&'static str],
}

/// In order of growing reach: a file that outgrows its declared edition is read as a later row.
pub(crate) const PROTOCOLS: &[Protocol] = &[
    Protocol {
        name: "ap209",
        title: "AP209 edition 2",
        file_schema: "AP209_MULTIDISCIPLINARY_ANALYSIS_AND_DESIGN_MIM_LF",
        aliases: &["AP209*"],
        stands_in_for: &["STRUCTURAL_ANALYSIS_DESIGN"],
        identifiers: &[],
        entities: 2225,
        groups: &["composites"],
    },
    Protocol {
        name: "ap214",
        title: "AP214 edition 3",
        file_schema: "AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }",
        aliases: &["AP214*", "AUTOMOTIVE_DESIGN*"],
        stands_in_for: &[],
        identifiers: &[],
        entities: 915,
        groups: &[],
    },
    Protocol {
        name: "ap203e2",
        title: "AP203 edition 2",
        file_schema: "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF { 1 0 10303 403 3 1 4 }",
        aliases: &["AP203*", "CONFIGURATION_CONTROL_3D_DESIGN_ED2*"],
        // Edition 1, and its extensions for colours, layers and validation properties.
        stands_in_for: &["CONFIG_CONTROL_DESIGN*", "CCD_*"],
        identifiers: &[],
        entities: 1006,
        groups: &["composites"],
    },
    Protocol {
        name: "ap242e1",
        title: "AP242 edition 1",
        file_schema: "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }",
        aliases: &["AP242*"],
        stands_in_for: &[],
        identifiers: &["10303 442 1"],
        entities: 1726,
        groups: &["composites", "ap242"],
    },
    Protocol {
        name: "ap242e2",
        title: "AP242 edition 2",
        file_schema: "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 3 1 4 }",
        aliases: &["AP242*"],
        stands_in_for: &[],
        identifiers: &["10303 442 2", "10303 442 3"],
        entities: 2122,
        groups: &["composites", "ap242", "since_ap242e2"],
    },
    Protocol {
        name: "ap242e3",
        title: "AP242 edition 3",
        file_schema: "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 4 1 4 }",
        aliases: &["AP242*"],
        stands_in_for: &[],
        identifiers: &["10303 442 4"],
        entities: 2140,
        groups: &["composites", "ap242", "since_ap242e2"],
    },
    Protocol {
        name: "ap242e4",
        title: "AP242 edition 4",
        file_schema: "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 7 1 4 }",
        aliases: &["AP242*"],
        stands_in_for: &[],
        identifiers: &["10303 442 5", "10303 442 6", "10303 442 7"],
        entities: 2407,
        groups: &["composites", "ap242", "since_ap242e2", "since_ap242e4"],
    },
];

/// The [name](stepwright_runtime::Edition::name) of the edition whose official long form this
/// text is. It goes by the content, since publishers' file names say little, and does not parse it.
pub fn edition_of_long_form(text: &str) -> Option<&'static str> {
    let text = text.to_ascii_uppercase();
    let entities = text.matches("END_ENTITY").count();
    let is_it = |protocol: &&Protocol| {
        let mut schema_name = protocol.file_schema.split(' ').take(1);
        protocol.entities == entities && schema_name.any(|name| text.contains(name))
    };
    PROTOCOLS.iter().find(is_it).map(|protocol| protocol.name)
}
