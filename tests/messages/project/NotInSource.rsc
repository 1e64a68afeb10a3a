module Outside
