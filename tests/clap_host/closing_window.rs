//! An editor that closes at once, or behind the host's back.

use std::time::Duration;

use clap_sys::ext::gui::{CLAP_WINDOW_API_X11, clap_window, clap_window_handle};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask, WindowClass};

use crate::bare::Bare;

#[test]
#[ignore = "needs a screen: run it under Xvfb, with -noreset"]
fn a_host_may_destroy_a_lost_window_at_once_and_open_another() {
    let (x, screen) = x11rb::connect(None).unwrap();
    let (parent, root) = (x.generate_id().unwrap(), x.setup().roots[screen].root);
    let (class, plain) = (WindowClass::INPUT_OUTPUT, Default::default());
    let made = x.create_window(0, parent, root, 0, 0, 1200, 800, 0, class, 0, &plain);
    made.unwrap().check().unwrap();
    let close = x.intern_atom(false, b"WM_DELETE_WINDOW").unwrap().reply().unwrap().atom;
    let specific = clap_window_handle { x11: parent.into() };
    let window = clap_window { api: CLAP_WINDOW_API_X11.as_ptr(), specific };

    let host = Bare::new(true);
    let (gui, plugin) = (host.gui(), host.plugin.get());
    for lost in 1..=2 {
        // SAFETY: the plugin and the parent are alive, and this is the main thread.
        unsafe {
            assert!(gui.create.unwrap()(plugin, window.api, false));
            assert!(gui.set_parent.unwrap()(plugin, &window) && gui.show.unwrap()(plugin));
        }
        let has_ended = (0..300).any(|_| {
            for editor in x.query_tree(parent).unwrap().reply().unwrap().children {
                let message = ClientMessageEvent::new(32, editor, close, [close, 0, 0, 0, 0]);
                x.send_event(false, editor, EventMask::NO_EVENT, message).unwrap().ignore_error();
            }
            x.flush().unwrap();
            std::thread::sleep(Duration::from_millis(100));
            // SAFETY: as above.
            unsafe { host.calls().on_main_thread.unwrap()(plugin) };
            host.lost_windows.get() == lost
        });
        assert!(has_ended, "the host was never told");
    }
}

/// The window's thread holds its connection to the screen until it has torn down its graphics.
#[test]
#[ignore = "counts the open files: run it alone under Xvfb, with -noreset"]
fn a_window_that_is_closed_at_once_has_let_go_of_everything_on_return() {
    let host = Bare::new(true);
    let (gui, plugin) = (host.gui(), host.plugin.get());
    let open_and_close = || {
        // SAFETY: the plugin is alive, and this is its main thread.
        unsafe {
            assert!(gui.create.unwrap()(plugin, CLAP_WINDOW_API_X11.as_ptr(), false));
            gui.destroy.unwrap()(plugin);
        }
    };
    let open_files = || std::fs::read_dir("/proc/self/fd").unwrap().count();
    // The graphics driver may keep files from the first opening.
    open_and_close();
    std::thread::sleep(Duration::from_secs(1));
    let at_rest = open_files();
    for _ in 0..20 {
        open_and_close();
        assert_eq!(open_files(), at_rest);
    }
}
