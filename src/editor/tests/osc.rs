//! OSC against the editor and the saved state, on loopback ports that the system picks.

use std::net::{SocketAddr, UdpSocket};
use std::time::Duration;

use nice_plug::params::Params;
use rosc::{OscMessage, OscPacket, OscType};

use super::rig::{Rig, bed, drops, param, preset, restore};
use crate::Preset;
use crate::io::osc::{Settings, Status};

fn socket() -> UdpSocket {
    UdpSocket::bind("127.0.0.1:0").unwrap()
}

fn status_when(rig: &Rig, is_ready: impl Fn(&Status) -> bool) -> Status {
    let polls = (0..6000).inspect(|_| std::thread::sleep(Duration::from_millis(5)));
    polls.filter_map(|_| rig.session.osc.status()).find(is_ready).expect("it came about")
}

fn switch_on(rig: &Rig) -> SocketAddr {
    let listen = Settings::parse_address("0").unwrap();
    rig.session.osc.configure(Settings { enabled: true, listen, ..Settings::default() });
    rig.session.osc.status().unwrap().listening.unwrap()
}

fn encoded(path: &str, args: &[OscType]) -> Vec<u8> {
    let message = OscMessage { addr: format!("/squall/{path}"), args: args.into() };
    rosc::encoder::encode(&OscPacket::Message(message)).unwrap()
}

/// Returns once the message has been taken.
fn send(rig: &Rig, path: &str, args: &[OscType]) {
    let before = rig.session.osc.status().unwrap();
    socket().send_to(&encoded(path, args), before.listening.unwrap()).unwrap();
    status_when(rig, |now| now.taken > before.taken);
}

#[test]
fn the_sound_the_editor_and_the_saved_state_agree_and_the_last_change_wins() {
    let mut rig = Rig::new(&[bed("rain", -50.0), bed("rain", -50.0)]);
    let level = rig.listen(0.5);
    switch_on(&rig);
    send(&rig, "rain_gain", &[OscType::Int(-12)]);
    send(&rig, "layer/rain-2/gain", &[OscType::Double(-12.0)]);
    assert!((level - rig.listen(0.5) - 12.0).abs() < 0.7);
    let saved = Preset::from_json(&rig.session.serialize_fields()["preset"]).unwrap();
    let gain = saved.scene.layers[0].sound.control_index("gain").unwrap();
    let gains = |preset: &Preset| [0, 1].map(|at| preset.scene.layers[at].values[gain]);
    assert_eq!([gains(&saved), gains(rig.edited())], [[-12.0; 2]; 2]);
    assert!(rig.gestures().is_empty() && rig.app().document.history().next_undo().is_none());

    rig.enter("Gain value", "-3");
    assert_eq!(rig.session.value(param("rain_gain")), -3.0);
    send(&rig, "layer/rain-2/gain", &["-6 dB".into()]);
    rig.click("Undo");
    assert_eq!([gains(&rig.session.preset()), gains(rig.edited())], [[-12.0, -6.0]; 2]);
}

#[test]
fn every_parameter_has_an_address_and_the_addresses_follow_the_scene() {
    let mut rig = Rig::new(&[]);
    switch_on(&rig);
    for param in crate::Param::all().filter(|param| !param.id().ends_with("_trigger")) {
        let value = if rig.session.value(param) == param.max() { param.min() } else { param.max() };
        send(&rig, param.id(), &[value.into()]);
        assert_eq!(rig.session.value(param), value, "{param:?}");
    }
    rig.repaint(1);
    rig.enter("Layer name", "Tin roof");
    send(&rig, "layer/tin-roof/place", &[0, 4, 0].map(OscType::Int));
    let place = ["rain_azimuth", "rain_distance"].map(|id| rig.session.value(param(id)));
    assert_eq!(place, [90.0, 4.0]);
}

#[test]
fn a_busy_port_is_reported_and_taken_once_it_is_free() {
    let (mut rig, occupant) = (Rig::new(&[bed("rain", -50.0)]), socket());
    let (level, address) = (rig.listen(0.5), occupant.local_addr().unwrap());
    assert!(rig.session.osc.status().is_none());
    rig.click("Output");
    rig.enter("OSC Listen on", &address.port().to_string());
    assert_eq!(rig.session.osc.settings().listen, address);
    rig.click("OSC On");
    assert!(rig.shows(&format!("OSC cannot listen on {address}: the port is busy")));
    assert!((rig.listen(0.5) - level).abs() < 0.7);

    drop(occupant);
    status_when(&rig, |status| status.listening == Some(address));
    rig.enter("OSC Rate", "500");
    assert!(rig.shows("outside 1 to 120") && rig.shows("this computer only"));
    rig.click("OSC Off");
    UdpSocket::bind(address).unwrap();
}

#[test]
fn the_settings_go_with_the_state_and_the_port_with_the_instance() {
    let rig = Rig::new(&[]);
    assert!(!rig.session.serialize_fields().contains_key("osc"));
    switch_on(&rig);
    let (settings, mut entries) = (rig.session.osc.settings(), rig.session.serialize_fields());
    assert!(!entries["preset"].contains("127.0.0.1"));
    restore(&rig.session, &preset(&[]));
    assert!(rig.session.osc.status().is_none());

    entries.insert("osc".into(), r#"{"enabled": true, "listen": 5}"#.into());
    rig.session.deserialize_fields(&entries);
    assert!(rig.session.osc.status().is_none());
    entries.insert("osc".into(), include_str!("../../../tests/fixtures/osc-v1.json").into());
    rig.session.deserialize_fields(&entries);
    assert_eq!(rig.session.osc.settings(), settings);
    let address = rig.session.osc.status().unwrap().listening.unwrap();
    drop(rig);
    UdpSocket::bind(address).unwrap();
}

#[test]
fn rubbish_and_a_flood_change_no_sample() {
    let [mut flooded, mut calm] = [(); 2].map(|()| Rig::new(&[drops()]));
    let (address, sender) = (switch_on(&flooded), socket());
    let packets = [
        vec![0xff; 60],
        encoded("rain_intensity", &[f32::NAN.into()]),
        encoded("rain_intensity", &[]),
        encoded("rain_intensty", &[0.into()]),
        encoded("layer/rain/intensity", &[0.5_f32.into()]),
    ];
    for _ in 0..20 {
        packets.iter().cycle().take(500).for_each(|it| _ = sender.send_to(it, address));
        assert!(flooded.play(0.05) == calm.play(0.05));
    }
    let status = status_when(&flooded, |status| status.taken > 10);
    assert!(status.refused > 40 && status.refusal.is_some());
}
