//! The fixed strings of the mapping, which the reader and the writer share.

// Product categories. Each also names the property that describes such a product.
pub(super) const TESTED_PART: &str = "tested part";
pub(super) const SENSOR_TYPE: &str = "sensor type";
pub(super) const SENSOR: &str = "sensor";
pub(super) const SENSOR_COMPONENT: &str = "sensor component";
pub(super) const TEST_RESULTS: &str = "test results";

// Other properties
pub(super) const REFERENCE_ELEMENT: &str = "reference element";
pub(super) const SENSOR_RESULT: &str = "sensor result";

// Items
pub(super) const QUANTITY: &str = "quantity";
pub(super) const MANUFACTURER: &str = "manufacturer";
pub(super) const MODEL: &str = "model name";
pub(super) const COMPONENTS: &str = "number of sensor components";
pub(super) const POSITION: &str = "position";
pub(super) const ORIENTATION: &str = "orientation";
pub(super) const FACE: &str = "element face id";
pub(super) const ID: &str = "id";
pub(super) const DIRECTION: &str = "direction";
pub(super) const CHANNEL: &str = "channel id";
pub(super) const READINGS: &str = "readings";
pub(super) const RATE: &str = "sample rate";
pub(super) const FILTER: &str = "filter";
pub(super) const SCALE: &str = "scale";
pub(super) const GAUGE_FACTOR: &str = "gauge factor";

// Actions
pub(super) const STRUCTURAL_TEST: &str = "structural test";
pub(super) const INPUT: &str = "input";
pub(super) const OUTPUT: &str = "output";
