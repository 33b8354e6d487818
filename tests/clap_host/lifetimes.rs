//! Many instances come and go.

use std::net::{Ipv4Addr, SocketAddr, UdpSocket};
use std::thread::sleep;
use std::time::Duration;

use serde_json::json;

use crate::census::assert_nothing_leaks;
use crate::host::Host;
use crate::state::factory_state;
use crate::take::Take;

fn bind_any_port() -> UdpSocket {
    UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)).unwrap()
}

/// An instance that listens on a port that was free, once it has shown that it does.
fn with_osc(signals_to: SocketAddr) -> Host {
    let listen = bind_any_port().local_addr().unwrap();
    let mut state = factory_state("rain");
    let osc = json!({ "enabled": true, "listen": listen, "send": signals_to });
    state["fields"]["osc"] = osc.to_string().into();
    let mut host = Host::new();
    host.load(&state);
    host.activate();
    let port = format!(":{:04X} ", listen.port());
    let is_listening = (0..2000).any(|_| {
        sleep(Duration::from_millis(2));
        std::fs::read_to_string("/proc/self/net/udp").unwrap().contains(&port)
    });
    assert!(is_listening, "nothing listens on {listen}");
    host
}

#[test]
fn instances_in_every_state_leave_no_thread_socket_or_memory() {
    let (graphics, fire) = (bind_any_port(), factory_state("fire"));
    let mut in_world = factory_state("storm-from-cabin");
    in_world["fields"]["world_file"] =
        concat!(env!("CARGO_MANIFEST_DIR"), "/examples/worlds/cabin.json").into();
    let make = |index| match index % 4 {
        0 => (with_osc(graphics.local_addr().unwrap()), true),
        1 => (Host::new(), false),
        2 => {
            // The audio thread never collects this scene, which in a world has a thread of its own.
            let mut host = Host::new();
            host.activate();
            host.load(if index % 16 == 2 { &in_world } else { &fire });
            (host, true)
        }
        _ => {
            let mut host = Host::of(c"squall.squall16");
            host.activate();
            host.play(&Take::of(512));
            host.deactivate();
            (host, false)
        }
    };
    assert_nothing_leaks(make, |(host, is_active)| {
        assert!(!*is_active || !host.play(&Take::of(1024)).is_silent());
    });
}
