mod check;
mod ci;
mod dependencies;
mod examples;
mod files;
mod format;
mod limits;
mod manual;
mod mistakes;
mod modules;
#[cfg(unix)]
mod permissions;
mod quiet;
mod run;
mod shapes;
mod test;
mod tutorial;
