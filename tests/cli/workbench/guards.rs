//! The workbench serves only its owner, and only its folder.

use serde_json::json;

use super::{SHAFT, Workbench, example, folder_with_shaft};
use crate::test_dir::TestDir;

#[test]
fn a_request_needs_the_token_the_own_host_and_the_own_origin() {
    let bench = Workbench::start(TestDir::new());
    let page = format!("GET /?token={}", bench.token());
    let host = format!("Host: {}", bench.host());
    let reply = bench.send(&page, &[&host], b"");
    assert_eq!(reply.status, 200);
    assert!(
        reply
            .head
            .contains("content-security-policy: default-src 'none';")
    );

    let short = &bench.token()[1..];
    for start in [
        "GET /",
        "GET /?token=",
        &format!("GET /?token={short}"),
        "POST /api/listing",
    ] {
        bench.send(start, &[&host], b"").is_refused(403, "token");
    }
    for other in [
        host.replace("127.0.0.1", "example.test"),
        "Host: 127.0.0.1".into(),
    ] {
        bench
            .send(&page, &[&other], b"")
            .is_refused(403, "its own address");
    }
    for origin in [
        "Origin: null",
        "Origin: http://127.0.0.1",
        "Origin: http://example.test",
    ] {
        bench
            .send(&page, &[&host, origin], b"")
            .is_refused(403, "its own page");
    }
    assert_ne!(Workbench::start(TestDir::new()).token(), bench.token());
}

#[test]
#[cfg(target_os = "linux")]
fn it_listens_on_the_loopback_address_alone() {
    let bench = Workbench::start(TestDir::new());
    let port: u16 = bench.host().split_once(':').unwrap().1.parse().unwrap();
    // The kernel lists each socket's own address in hexadecimal, and 0A means listening.
    let sockets = std::fs::read_to_string("/proc/net/tcp").unwrap();
    let rows = sockets
        .lines()
        .map(|it| Vec::from_iter(it.split_whitespace()));
    let own = rows.filter(|it| it[3] == "0A" && it[1].ends_with(&format!(":{port:04X}")));
    let addresses: Vec<&str> = own.map(|it| it[1]).collect();
    assert_eq!(addresses, [format!("0100007F:{port:04X}")]);
}

#[test]
fn a_port_that_is_taken_and_a_path_that_is_no_folder_are_explained() {
    let bench = Workbench::start(folder_with_shaft());
    let port = bench.host().split_once(':').unwrap().1;
    let run = bench
        .dir
        .run(&["serve", "work", "--no-open", "--port", port]);
    run.exits(2).says("leave out `--port`");
    let run = bench
        .dir
        .run(&["serve", "work/output_shaft.pdf", "--no-open"]);
    run.exits(2).says("write `drawcheck serve work`");
}

#[test]
#[cfg(unix)]
fn no_path_and_no_link_leads_out_of_the_folder() {
    use std::os::unix::fs::symlink;

    let secret = "[drawing]\ntitle = \"Secret\"\n";
    let dir = folder_with_shaft()
        .with("outside/secret.toml", secret)
        .with(
            "work/importer.toml",
            "[drawing]\nimport = [\"../outside/secret.toml\"]",
        );
    symlink(dir.path("outside/secret.toml"), dir.path("work/link.toml")).unwrap();
    symlink(dir.path("outside"), dir.path("work/rules")).unwrap();
    symlink(
        dir.path("outside/new.toml"),
        dir.path("work/output_shaft.toml"),
    )
    .unwrap();
    let bench = Workbench::start(dir);

    let listing = bench.call("listing", json!(null)).json();
    assert_eq!(listing["drawings"], json!(["importer.toml", SHAFT]));
    let full = bench.dir.path("outside/secret.toml");
    for path in [
        "../outside/secret.toml",
        full.to_str().unwrap(),
        "link.toml",
        "rules/secret.toml",
    ] {
        for route in ["review", "spec", "ruleset/open"] {
            let reply = bench.call(route, json!({"path": path}));
            reply.is_refused(422, "the folder of the workbench");
        }
    }
    let reply = bench.call("review", json!({"path": "importer.toml"}));
    reply.is_refused(422, "outside the folder");

    let reply = bench.post("upload?path=..%2Foutside%2Fnew.pdf&", &example(SHAFT));
    reply.is_refused(422, "not in the folder");
    let reply = bench.call("ruleset/copy", json!({"path": "keys"}));
    reply.is_refused(422, "outside the folder");
    let edit = json!({"action": "set", "feature": "d45", "input": "ra", "text": "1"});
    assert_eq!(
        bench.change(SHAFT, edit).json()["spec"]["path"],
        "output_shaft-2.toml"
    );
    assert_eq!(
        std::fs::read_dir(bench.dir.path("outside"))
            .unwrap()
            .count(),
        1
    );
    assert_eq!(bench.dir.read("outside/secret.toml"), secret);
}

#[test]
fn an_upload_overwrites_nothing_and_a_bad_one_leaves_nothing() {
    let bench = Workbench::start(folder_with_shaft());
    let upload = |bytes: &[u8]| bench.post(&format!("upload?path={SHAFT}&"), bytes);
    let pdf = example(SHAFT);
    upload(&pdf[..pdf.len() / 2]).is_refused(422, SHAFT);
    assert_eq!(upload(&pdf).json(), SHAFT);
    assert_eq!(
        upload(&[&pdf[..], b"\n"].concat()).json(),
        "output_shaft-2.pdf"
    );
    assert_eq!(
        std::fs::read(bench.dir.path("work").join(SHAFT)).unwrap(),
        pdf
    );

    let start = format!("POST /api/upload?path=big.pdf&token={}", bench.token());
    let host = format!("Host: {}", bench.host());
    let reply = bench.send(&start, &[&host, "Content-Length: 104857601"], b"");
    reply.is_refused(413, "larger than 100 MiB");
    assert_eq!(bench.files(), ["output_shaft-2.pdf", SHAFT]);
}

#[test]
fn a_file_that_has_changed_on_the_disk_is_not_overwritten() {
    let dir = folder_with_shaft().with("work/own.rules", "let a = 1\n");
    let bench = Workbench::start(dir);
    let theirs = format!("# theirs\n[drawing]\nimport = [\"{SHAFT}\"]\n");
    let mut version = bench.review(SHAFT)["spec"]["version"].clone();
    for text in [theirs.clone(), format!("{theirs}# and more\n")] {
        bench.dir.write("work/output_shaft.toml", &text);
        let edit = json!({"action": "set", "feature": "d45", "input": "ra", "text": "1"});
        let reply = bench.call(
            "change",
            json!({"path": SHAFT, "version": version, "edit": edit}),
        );
        reply.is_refused(422, "has changed on the disk");
        assert_eq!(bench.dir.read("work/output_shaft.toml"), text);
        version = bench.review(SHAFT)["spec"]["version"].clone();
    }

    let mut texts = bench
        .call("ruleset/open", json!({"path": "own.rules"}))
        .json()["texts"]
        .clone();
    texts[0]["text"] = "let a = 2\n".into();
    bench.dir.write("work/own.rules", "let a = 3\n");
    let reply = bench.call("ruleset/save", json!({"path": "own.rules", "texts": texts}));
    reply.is_refused(422, "has changed on the disk");
    assert_eq!(bench.dir.read("work/own.rules"), "let a = 3\n");
}
