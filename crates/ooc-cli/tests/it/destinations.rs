//! Whatever goes wrong, earlier output stays as it was and no draft is left.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::Folder;

/// Runs `ooc` under a shell's `ulimit`.
fn limited(folder: &Folder, limit: &str, args: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit {limit} && exec \"$0\" {args}"), env!("CARGO_BIN_EXE_ooc")]);
    shell.current_dir(folder.path("")).env("RAYON_NUM_THREADS", "2");
    shell
}

#[test]
fn an_unwritable_destination_is_named() {
    let folder = Folder::new();
    fs::create_dir(folder.path("folder.png")).unwrap();
    symlink("loop.png", folder.path("loop.png")).unwrap();
    for name in ["absent/a.png", "folder.png", "loop.png"] {
        folder.refuses(&["render", "perlin", "-o", name], &format!("cannot write {name}"));
    }
}

#[test]
fn a_write_that_fails_midway_leaves_the_earlier_file() {
    let folder = Folder::new();
    for name in ["a.png", "a.npy", "a.csv"] {
        folder.write(name, "earlier");
        let mut command = limited(&folder, "-f 8", &format!("render smoke -o {name}"));
        folder.refuses_command(&mut command, "File too large");
        assert_eq!(folder.read(name), b"earlier");
    }
    let fails_late = "function(seed, x) return x < 200 and x or nil end";
    folder.refuses(&["render", fails_late, "--size", "30000", "-o", "a.npy"], "must return");
    assert_eq!(folder.read("a.npy"), b"earlier");
}

#[cfg(target_os = "linux")]
#[test]
fn lack_of_memory_is_an_error() {
    let folder = Folder::new();
    let mut command = limited(&folder, "-v 500000", "turbulence --size 16000x16000 -o a.npy");
    folder.refuses_command(&mut command, "not enough memory");
}

#[test]
fn replacing_keeps_links_and_permissions() {
    let folder = Folder::new();
    folder.write("real.csv", "earlier");
    fs::set_permissions(folder.path("real.csv"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.csv", folder.path("link.csv")).unwrap();
    folder.run(&["render", "function() return 2 end", "--size", "1", "-o", "link.csv"]);
    assert_eq!(folder.read("real.csv"), b"2.0\n");
    assert_eq!(fs::metadata(folder.path("real.csv")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_is_an_error() {
    let folder = Folder::new();
    folder.run(&["render", "smoke", "--size", "999", "-o", "a.npy"]);
    let mut command = folder.command(&["spectrum", "a.npy", "-o", "a.svg"]);
    // Another test's child may hold the reading end between its fork and its exec.
    let (_, mut writer) = std::io::pipe().unwrap();
    while std::io::Write::write(&mut writer, b"?").is_ok() {}
    folder.refuses_command(command.stdout(writer), "Broken pipe");
}

#[test]
fn an_interrupt_removes_the_draft() {
    for (signal, number) in [("INT", 2), ("TERM", 15)] {
        let folder = Folder::new();
        folder.write("a.npy", "earlier");
        let endless = "perlin:fbm{octaves=32}:fbm{octaves=32}";
        let mut command =
            folder.command(&["render", endless, "--size", "9999x9999", "-o", "a.npy"]);
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        while folder.names().len() < 2 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(5));
        }
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(folder.names(), ["a.npy"]);
        assert_eq!(folder.read("a.npy"), b"earlier");
    }
}
