//! The image on USB, in rp2040js.

use std::io::{BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lcdproof_bridge_build::sources_hash;
use lcdproof_bridge_protocol::*;
use serde_json::{Value, json};

const SCRIPT_DIR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/usb");
const UNIQUE_ID: &str = "E66038B713849D01";

struct Node {
    child: Child,
    output: BufReader<ChildStdout>,
    sequence: u32,
}

impl Node {
    fn ask(&mut self, request: Request) -> Vec<u8> {
        let header = Header { session: 9, sequence: self.sequence };
        self.sequence += 1;
        let (mut body, mut frame) = ([0; MAX_BODY], [0; MAX_FRAME]);
        let length = encode_frame(header, request.encode(&mut body).unwrap(), &mut frame).unwrap();
        self.child.stdin.as_mut().unwrap().write_all(&frame[..length]).unwrap();
        let mut receiver = Receiver::new();
        let reply = (&mut self.output).bytes().find_map(|byte| {
            let frame = receiver.push(byte.unwrap())?;
            assert_eq!(frame.header, header);
            Some(frame.body.to_vec())
        });
        reply.unwrap_or_else(|| panic!("no reply to {request:?}: {}", self.close()))
    }

    fn close(&mut self) -> String {
        drop(self.child.stdin.take());
        let report = std::io::read_to_string(self.child.stderr.take().unwrap()).unwrap();
        self.child.wait().unwrap();
        report
    }
}

#[test]
#[ignore = "needs node, and `npm ci` in firmware-bridge/proof/usb"]
fn the_image_enumerates_greets_and_lets_go_when_the_port_closes() {
    let flash = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&flash, crate::flash()).unwrap();
    let mut child = Command::new("node")
        .current_dir(SCRIPT_DIR)
        .args(["board.js".as_ref(), flash.path(), UNIQUE_ID.as_ref()])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("node is installed");
    let output = BufReader::new(child.stdout.take().unwrap());
    let mut node = Node { child, output, sequence: 0 };

    let greeting =
        Greeting { protocol: VERSION, firmware: env!("CARGO_PKG_VERSION"), simulated: false };
    let reply = node.ask(Request::Hello { protocol: VERSION });
    assert_eq!(Reply::decode(&reply), Some(Reply::Hello(greeting)));

    let (serial, build) = (format!("LCDPROOF{UNIQUE_ID}"), sources_hash().unwrap());
    let description = Description { serial: &serial, build: &build };
    assert_eq!(Reply::decode(&node.ask(Request::Describe)), Some(Reply::Description(description)));

    // Frames of many packets, each way.
    let reply = node.ask(Request::Recording { offset: 0 });
    assert_eq!(Reply::decode(&reply), Some(Reply::Recording(&[0; 4096])));
    let step = Op::Step { signals: Signals::resting(0), ticks: 9 };
    let steps = step.encode(&mut [0; Op::MAX_SIZE]).repeat(200);
    for request in
        [Request::Connect(Wiring { resting: 0, reads: [None; 2] }), Request::Load(&steps)]
    {
        assert_eq!(Reply::decode(&node.ask(request)), Some(Reply::Done));
    }

    let report = node.close();
    let expected = json!({
        "vendor": usb::VENDOR_ID,
        "product": usb::PRODUCT_ID,
        "name": usb::PRODUCT,
        "serial": serial,
        "releasedAtStart": true,
        "releasedWhileOpen": false,
        "releasedOnceClosed": true,
    });
    assert_eq!(serde_json::from_str::<Value>(&report).expect(&report), expected);
}
