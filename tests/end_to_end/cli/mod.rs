mod check;
mod examples;
mod files;
mod manual;
mod modules;
mod run;
mod shapes;
mod test;
