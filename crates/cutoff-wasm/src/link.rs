//! Making and reading links.

use cutoff_core::{Link, LinkError};
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};

/// The fragment of a share link, without its `#`.
#[wasm_bindgen(js_name = encodeLink)]
pub fn encode_link(
    #[wasm_bindgen(unchecked_param_type = "Pick<Link, \"text\"> & Partial<Link>")] link: JsValue,
) -> Result<String, JsValue> {
    adapter::from_js::<Link>(link)?.fragment().map_err(thrown)
}

/// What an address or a fragment opens, or `undefined` if its fragment is empty or a plain anchor.
/// For a link that cannot be opened it throws an error that names the cause.
#[wasm_bindgen(js_name = decodeLink, unchecked_return_type = "Link | undefined")]
pub fn decode_link(address: &str) -> Answer {
    let has_fields = address.split_once('#').is_some_and(|(_, fragment)| fragment.contains('='));
    match Link::read(address) {
        Err(LinkError::NoProtocol) if !has_fields => Ok(JsValue::UNDEFINED),
        link => adapter::to_js(&link.map_err(thrown)?)
            .map_err(|_| adapter::input("the link sets a parameter to more than 2^53")),
    }
}

fn thrown(error: LinkError) -> JsValue {
    if error.is_past_limit() { adapter::limit(error) } else { adapter::input(error) }
}
