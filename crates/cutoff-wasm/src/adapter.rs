//! What every export shares: records in and out, errors, and the budget.
//!
//! Reports come out as the plain objects that `JSON.parse` would give for the command's `--json`.

use std::fmt::Display;
use std::io;

use cutoff_core::{Budget, Stop};
use js_sys::{Function, JSON, Object, Reflect, Symbol};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};
use wasm_bindgen::prelude::*;
use web_sys::Performance;

/// A report, or the error to throw.
pub(crate) type Answer = Result<JsValue, JsValue>;

const DEFAULT_MEMORY: f64 = (1 << 30) as f64;
/// No single allocation can be larger on a 32-bit target.
const MOST_MEMORY: f64 = i32::MAX as f64;
/// How far records that come in are nested: a link holds a view.
const DEEPEST_RECORD: usize = 2;
const MILLISECONDS_BETWEEN_REPORTS: f64 = 50.0;

#[wasm_bindgen(typescript_custom_section)]
const LIMITS: &str = r#"
/** What an analysis may spend. Past it, the analysis reports what it knows or throws a `LimitError`. */
export type Limits = {
  /** In bytes, up to 2 GiB. The default is 1 GiB. */
  memory?: number;
  /** In seconds. The default is no limit. */
  timeout?: number;
  /** Called at most twenty times a second. If it throws, the analysis ends as cancelled. */
  onProgress?: (progress: Progress) => void;
};
"#;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Limits")]
    pub type Limits;

    #[wasm_bindgen(method, getter)]
    fn memory(this: &Limits) -> JsValue;

    #[wasm_bindgen(method, getter)]
    fn timeout(this: &Limits) -> JsValue;

    #[wasm_bindgen(method, getter, js_name = onProgress)]
    fn on_progress(this: &Limits) -> Option<Function>;
}

/// It goes through JSON: assigning the fields one by one would lose a key named `__proto__`.
pub(crate) fn to_js<T: Serialize + ?Sized>(report: &T) -> Answer {
    let mut json = Vec::new();
    report.serialize(&mut Serializer::with_formatter(&mut json, SafeIntegers)).map_err(input)?;
    JSON::parse(str::from_utf8(&json).map_err(input)?)
}

/// Refuses an integer that JavaScript would round.
struct SafeIntegers;

impl SafeIntegers {
    fn check(magnitude: u64) -> io::Result<()> {
        match magnitude < 1 << 53 {
            true => Ok(()),
            false => Err(io::Error::other("JavaScript cannot hold an integer past 2^53")),
        }
    }
}

impl Formatter for SafeIntegers {
    fn write_i64<W: io::Write + ?Sized>(&mut self, out: &mut W, number: i64) -> io::Result<()> {
        Self::check(number.unsigned_abs()).and_then(|()| CompactFormatter.write_i64(out, number))
    }

    fn write_u64<W: io::Write + ?Sized>(&mut self, out: &mut W, number: u64) -> io::Result<()> {
        Self::check(number).and_then(|()| CompactFormatter.write_u64(out, number))
    }
}

/// `record` without its fields that are `undefined` or `null`, which count as not given.
fn given(record: JsValue, depth: usize) -> JsValue {
    let is_list = || Reflect::has(&record, &Symbol::iterator()).unwrap_or(true);
    if depth == 0 || !record.is_object() || is_list() {
        return record;
    }
    let copy = Object::create(&Object::get_prototype_of(&record));
    for key in Object::keys(record.unchecked_ref::<Object>()).iter() {
        let value = Reflect::get(&record, &key).unwrap_or_default();
        if !value.is_undefined() && !value.is_null() {
            let _ = Reflect::set(&copy, &key, &given(value, depth - 1));
        }
    }
    copy.into()
}

pub(crate) fn from_js<T: DeserializeOwned>(record: JsValue) -> Result<T, JsValue> {
    serde_wasm_bindgen::from_value(given(record, DEEPEST_RECORD)).map_err(|error| {
        let error = JsValue::from(error).unchecked_into::<js_sys::Error>();
        input(String::from(error.message()))
    })
}

/// A count from JavaScript. A `u32` parameter would silently wrap -1 and round 2.5.
pub(crate) fn whole(name: &str, number: f64) -> Result<u32, JsValue> {
    let whole = number as u32;
    if f64::from(whole) == number {
        Ok(whole)
    } else {
        Err(input(format!("the {name} must be a whole number from 0 to {}", u32::MAX)))
    }
}

/// Calls `listener` with `report`, and says whether it returned without throwing.
pub(crate) fn tell<T: Serialize + ?Sized>(listener: &Function, report: &T) -> bool {
    to_js(report).and_then(|report| listener.call1(&JsValue::NULL, &report)).is_ok()
}

/// The error for a question that cannot be asked.
pub(crate) fn input(message: impl Display) -> JsValue {
    error("InputError", &message.to_string())
}

/// The error for input past a limit, or a spent budget.
pub(crate) fn limit(message: impl Display) -> JsValue {
    error("LimitError", &message.to_string())
}

pub(crate) fn error(name: &str, message: &str) -> JsValue {
    let error = js_sys::Error::new(message);
    error.set_name(name);
    error.into()
}

/// A budget that keeps to `limits`. Its time starts now.
pub(crate) fn budget(limits: Option<Limits>) -> Result<Budget<'static>, JsValue> {
    let Some(limits) = limits else { return Ok(Budget::new(DEFAULT_MEMORY as usize)) };
    let memory = positive("memory", &limits.memory())?.unwrap_or(DEFAULT_MEMORY).min(MOST_MEMORY);
    let seconds = positive("timeout", &limits.timeout())?.unwrap_or(f64::INFINITY);
    let listener = limits.on_progress();

    // A window, a worker and Node have no common type of global object, but each has this clock.
    let clock: Performance = Reflect::get(&js_sys::global(), &"performance".into())?.into();
    let mut reported = clock.now();
    let deadline = reported + 1000.0 * seconds;
    Ok(Budget::new(memory as usize).watched(move |progress| {
        let now = clock.now();
        if now >= deadline {
            return Err(Stop::Time);
        }
        if let Some(listener) = &listener
            && now - reported >= MILLISECONDS_BETWEEN_REPORTS
        {
            reported = now;
            if !tell(listener, progress) {
                return Err(Stop::Cancelled);
            }
        }
        Ok(())
    }))
}

fn positive(name: &str, value: &JsValue) -> Result<Option<f64>, JsValue> {
    match value.as_f64() {
        Some(number) if number > 0.0 => Ok(Some(number)),
        None if value.is_undefined() || value.is_null() => Ok(None),
        _ => Err(input(format!("the limit `{name}` must be a number above 0"))),
    }
}
