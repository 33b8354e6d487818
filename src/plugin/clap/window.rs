//! The editor's window, in hosts that the framework does not expect.
//!
//! It panics if a host opens the window without offering the `gui` extension itself. It also tells
//! the host of a lost window while it has that borrowed, and panics if the host then destroys the
//! window at once, as CLAP asks it to.

use std::ffi::c_char;

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_plugin_gui};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use crossbeam_utils::atomic::AtomicCell;

use super::instance::{Calls, Instance};

pub struct Window {
    gui: Calls<clap_plugin_gui>,
    host: *const clap_host,
    /// Whether the framework is in its callback on the main thread.
    is_borrowed: AtomicCell<bool>,
    must_be_destroyed: AtomicCell<bool>,
}

impl Window {
    pub fn new(inner: clap_plugin_gui, host: *const clap_host) -> Self {
        let outer = clap_plugin_gui { create: Some(create), destroy: Some(destroy), ..inner };
        let gui = Calls { outer, inner };
        Self { gui, host, is_borrowed: false.into(), must_be_destroyed: false.into() }
    }

    pub fn calls(&self) -> *const clap_plugin_gui {
        &self.gui.outer
    }
}

/// The plugin's callback on the main thread.
pub unsafe extern "C" fn serve(plugin: *const clap_plugin) {
    // SAFETY: the host passes its plugin, on the main thread.
    unsafe {
        let instance = Instance::behind(plugin);
        let Some(serve) = instance.plugin.inner.on_main_thread else { return };
        let Some(window) = &instance.window else { return serve(plugin) };
        let was_borrowed = window.is_borrowed.swap(true);
        serve(plugin);
        window.is_borrowed.store(was_borrowed);
        if window.must_be_destroyed.take() {
            destroy(plugin);
        }
    }
}

unsafe extern "C" fn create(plugin: *const clap_plugin, api: *const c_char, floats: bool) -> bool {
    // SAFETY: the host passes its plugin, on the main thread, and outlives it.
    unsafe {
        let Some(Window { gui, host, .. }) = &Instance::behind(plugin).window else { return false };
        (**host).get_extension.is_some_and(|get| !get(*host, CLAP_EXT_GUI.as_ptr()).is_null())
            && gui.inner.create.is_some_and(|create| create(plugin, api, floats))
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes its plugin, on the main thread.
    unsafe {
        let Some(window) = &Instance::behind(plugin).window else { return };
        if window.is_borrowed.load() {
            window.must_be_destroyed.store(true);
        } else if let Some(destroy) = window.gui.inner.destroy {
            destroy(plugin);
        }
    }
}
