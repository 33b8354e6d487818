//! Lists the presets for the host's browser: the factory's, which are in the plugin, and the
//! user's, whose folder the host searches and watches itself.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::null;

use clap_sys::factory::preset_discovery::{
    clap_preset_discovery_indexer as Indexer, clap_preset_discovery_metadata_receiver as Receiver,
    clap_preset_discovery_provider as Provider, *,
};
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use clap_sys::version::CLAP_VERSION;

use super::presets;
use super::text::{self, c_string};
use crate::io::user_preset_folder;
use crate::plugin::products::PRODUCTS;
use crate::{Error, Preset};

pub static FACTORY: clap_preset_discovery_factory = clap_preset_discovery_factory {
    count: Some(count),
    get_descriptor: Some(describe),
    create: Some(create),
};

const ID: &CStr = c"squall.presets";

static DESCRIPTOR: clap_preset_discovery_provider_descriptor =
    clap_preset_discovery_provider_descriptor {
        clap_version: CLAP_VERSION,
        id: ID.as_ptr(),
        name: c"Squall presets".as_ptr(),
        vendor: c"Squall".as_ptr(),
    };

extern "C" fn count(_: *const clap_preset_discovery_factory) -> u32 {
    1
}

extern "C" fn describe(
    _: *const clap_preset_discovery_factory,
    index: u32,
) -> *const clap_preset_discovery_provider_descriptor {
    if index == 0 { &DESCRIPTOR } else { null() }
}

unsafe extern "C" fn create(
    _: *const clap_preset_discovery_factory,
    indexer: *const Indexer,
    id: *const c_char,
) -> *const Provider {
    // SAFETY: the host passes a C string.
    if indexer.is_null() || unsafe { text::read(id) } != Some(ID) {
        return null();
    }
    Box::into_raw(Box::new(Provider {
        desc: &DESCRIPTOR,
        provider_data: indexer.cast_mut().cast(),
        init: Some(declare),
        destroy: Some(destroy),
        get_metadata: Some(list),
        get_extension: Some(extension),
    }))
}

unsafe extern "C" fn destroy(provider: *const Provider) {
    // SAFETY: the host passes what `create` gave it, for the last time.
    drop(unsafe { Box::from_raw(provider.cast_mut()) });
}

extern "C" fn extension(_: *const Provider, _: *const c_char) -> *const c_void {
    null()
}

/// Makes the folder if need be, because a host can only watch one that exists.
fn user_folder() -> Option<CString> {
    let folder = user_preset_folder()?;
    std::fs::create_dir_all(&folder).ok()?;
    folder.to_str().map(c_string)
}

unsafe extern "C" fn declare(provider: *const Provider) -> bool {
    let file_type = clap_preset_discovery_filetype {
        name: c"Squall preset".as_ptr(),
        description: c"".as_ptr(),
        file_extension: c"json".as_ptr(),
    };
    let factory = clap_preset_discovery_location {
        flags: CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT,
        name: c"Squall factory presets".as_ptr(),
        kind: CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN,
        location: null(),
    };
    let folder = user_folder();
    let user = folder.as_ref().map(|folder| clap_preset_discovery_location {
        flags: CLAP_PRESET_DISCOVERY_IS_USER_CONTENT,
        name: c"Squall user presets".as_ptr(),
        kind: CLAP_PRESET_DISCOVERY_LOCATION_FILE,
        location: folder.as_ptr(),
    });
    // SAFETY: the host passes its provider, whose indexer outlives it. It copies what it is told.
    unsafe {
        let indexer = (*provider).provider_data.cast::<Indexer>();
        (*indexer).declare_filetype.map(|declare| declare(indexer, &file_type));
        for location in [factory].iter().chain(&user) {
            (*indexer).declare_location.map(|declare| declare(indexer, location));
        }
    }
    true
}

unsafe extern "C" fn list(
    _: *const Provider,
    kind: clap_preset_discovery_location_kind,
    location: *const c_char,
    receiver: *const Receiver,
) -> bool {
    if receiver.is_null() {
        return false;
    }
    // SAFETY: the host passes null or a C string, and a live receiver.
    unsafe {
        let outcome = send_all(kind, text::read(location), receiver);
        if let (Err(error), Some(report)) = (&outcome, (*receiver).on_error) {
            report(receiver, 0, c_string(&error.to_string()).as_ptr());
        }
        outcome.is_ok()
    }
}

/// # Safety
///
/// `receiver` is alive.
unsafe fn send_all(kind: u32, file: Option<&CStr>, receiver: *const Receiver) -> Result<(), Error> {
    let keys = match kind {
        CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN => {
            Preset::factory_names().map(|name| Some(c_string(name))).collect()
        }
        // A file holds one preset, which needs no key.
        _ => vec![None],
    };
    for key in keys.iter().map(Option::as_deref) {
        // SAFETY: the caller's promise.
        if !unsafe { send(&presets::read(kind, file, key)?, key, receiver) } {
            break;
        }
    }
    Ok(())
}

/// Returns whether the host wants more.
///
/// # Safety
///
/// `receiver` is alive.
unsafe fn send(preset: &Preset, key: Option<&CStr>, receiver: *const Receiver) -> bool {
    // SAFETY: the caller's promise. Each string outlives the call that it is passed to.
    unsafe {
        let calls = *receiver;
        let (name, key) = (c_string(&preset.name), key.map_or(null(), CStr::as_ptr));
        if !calls.begin_preset.is_some_and(|begin| begin(receiver, name.as_ptr(), key)) {
            return false;
        }
        for id in PRODUCTS.iter().map(|product| c_string(product.clap_id)) {
            let id = clap_universal_plugin_id { abi: c"clap".as_ptr(), id: id.as_ptr() };
            calls.add_plugin_id.inspect(|add| add(receiver, &id));
        }
        calls.set_description.inspect(|set| set(receiver, c_string(&preset.description).as_ptr()));
        for tag in &preset.tags {
            calls.add_feature.inspect(|add| add(receiver, c_string(tag).as_ptr()));
        }
    }
    true
}
