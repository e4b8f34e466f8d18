//! A real terminal emulator, on a display of its own.

use std::{
    fs,
    io::{BufRead, BufReader},
    os::unix::process::CommandExt,
    path::PathBuf,
    process::{Child, Stdio},
    time::Instant,
};

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use super::{
    Sandbox,
    images::{Rgb, patches},
    session::DEADLINE,
};

pub struct Desktop {
    server: Child,
    terminal: Child,
    /// The server keeps its screen there, in the format of xwd.
    screen: PathBuf,
}

impl Desktop {
    /// The script starts the terminal.
    pub fn start(sandbox: &Sandbox, script: &str) -> Desktop {
        let options = "-displayfd 1 -screen 0 1600x960x24 -nolisten tcp -fbdir .";
        let mut server = sandbox.command("Xvfb");
        server.args(options.split(' ')).stderr(Stdio::null());
        let mut server = server.stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(server.stdout.take().unwrap()).lines();
        let display = format!(":{}", lines.next().unwrap().unwrap());
        let mut terminal = sandbox.command("sh");
        terminal.args(["-c", script]).process_group(0);
        terminal.envs([("DISPLAY", &display[..]), ("LIBGL_ALWAYS_SOFTWARE", "1")]);
        Desktop {
            server,
            terminal: terminal.stderr(Stdio::null()).spawn().unwrap(),
            screen: sandbox.dir().join("Xvfb_screen0"),
        }
    }

    /// Waits until the number of tiles on the screen meets a condition.
    #[track_caller]
    pub fn wait_for_tiles(&self, condition: impl Fn(usize) -> bool) {
        // The holes in letters and in a mesh are smaller.
        const SMALLEST_TILE: usize = 30;
        let start = Instant::now();
        loop {
            let patches = patches(&self.pixels()).into_iter();
            let tiles = patches.filter(|it| it.len() >= SMALLEST_TILE).count();
            if condition(tiles) {
                return;
            }
            assert!(start.elapsed() < 4 * DEADLINE, "there are {tiles} tiles");
        }
    }

    fn pixels(&self) -> Vec<Vec<Rgb>> {
        let file = fs::read(&self.screen).unwrap();
        let (words, _) = file.as_chunks::<4>();
        let [width, height] = [4, 5].map(|field| u32::from_be_bytes(words[field]) as usize);
        let (words, _) = file[file.len() - 4 * width * height..].as_chunks::<4>();
        let color = |&[blue, green, red, _]: &[u8; 4]| [red, green, blue];
        let rows = words.chunks(width);
        rows.map(|row| row.iter().map(color).collect()).collect()
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        _ = kill_process_group(Pid::from_child(&self.terminal), Signal::KILL);
        _ = kill_process(Pid::from_child(&self.server), Signal::TERM);
        _ = self.terminal.wait();
        _ = self.server.wait();
    }
}
